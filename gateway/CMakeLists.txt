mmemu_layer(gtpu USES base nas)
