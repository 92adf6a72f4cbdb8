mmemu_layer(load USES base control sim)
target_link_libraries(mmemu_load PUBLIC m)
