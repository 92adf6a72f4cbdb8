mmemu_layer(USES lib/io PACKAGES usrsctp)
