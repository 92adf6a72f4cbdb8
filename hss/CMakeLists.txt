mmemu_layer(USES lib/security nas gateway)
