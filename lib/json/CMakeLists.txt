mmemu_layer(USES lib/io nas control control/trace app/scenario PACKAGES jansson yaml-0.1)
