mmemu_layer(s1ap USES base)
