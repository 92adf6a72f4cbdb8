mmemu_layer()
