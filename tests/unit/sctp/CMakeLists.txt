mmemu_unit_tests(sctp USES lib/sctp)

# A process to put at the other end in tests/blackbox/test_sctp.py.
add_executable(sctp_echo echo/main.c)
target_link_libraries(sctp_echo mmemu_lib_sctp)
add_dependencies(test_sctp sctp_echo)
