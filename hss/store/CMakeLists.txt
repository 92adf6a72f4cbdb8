mmemu_layer(store USES base mme PACKAGES sqlite3 jansson)
