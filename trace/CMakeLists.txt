mmemu_layer(trace USES base s1ap nas PACKAGES jansson)
