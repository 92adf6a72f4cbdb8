mmemu_layer(nas USES base security)
