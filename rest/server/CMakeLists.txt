mmemu_layer(USES lib/io lib/json PACKAGES libmicrohttpd nettle)
