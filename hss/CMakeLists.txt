mmemu_layer(USES lib/security gateway mme)
