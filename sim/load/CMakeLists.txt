mmemu_layer(USES control sim)
target_link_libraries(${layer} PUBLIC m)
