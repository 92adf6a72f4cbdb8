mmemu_layer(yaml USES base PACKAGES jansson yaml-0.1)
