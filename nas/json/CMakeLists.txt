mmemu_layer(USES lib/json nas)
