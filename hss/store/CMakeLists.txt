mmemu_layer(USES hss PACKAGES sqlite3 jansson)
