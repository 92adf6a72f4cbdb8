mmemu_layer(cli USES base control gtpu load mme rest scenario sctp sim store trace yaml)
target_compile_definitions(mmemu_cli PRIVATE MMEMU_VERSION="${PROJECT_VERSION}")

add_executable(mmemu main.c)
target_link_libraries(mmemu mmemu_cli mmemu_allocator)
