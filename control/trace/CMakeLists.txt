mmemu_layer(trace USES base control s1ap nas PACKAGES jansson)
