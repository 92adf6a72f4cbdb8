mmemu_layer(USES lib/io PACKAGES jansson yaml-0.1)
