mmemu_layer(USES lib/io s1ap s1ap/json nas nas/json control)
