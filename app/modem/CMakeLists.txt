mmemu_layer(USES lib/io lib/json nas nas/json)
