mmemu_layer(USES nas)
