mmemu_layer(base)
