mmemu_layer(USES lib/io nas control control/trace PACKAGES jansson yaml-0.1)
