mmemu_layer(sim USES base security s1ap nas gtpu control)
