mmemu_layer(sctp USES base PACKAGES usrsctp)
