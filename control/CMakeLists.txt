mmemu_layer(control USES base security s1ap nas)
