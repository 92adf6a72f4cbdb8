mmemu_layer(USES lib/security s1ap nas)
