mmemu_layer(mme USES base security s1ap nas gtpu control)
