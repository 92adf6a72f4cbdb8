mmemu_layer(USES lib/json s1ap)
