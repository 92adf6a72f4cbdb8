mmemu_layer(USES lib/security)
