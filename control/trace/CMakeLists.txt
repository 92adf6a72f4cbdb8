mmemu_layer(USES lib/io lib/json s1ap s1ap/json nas nas/json control)
