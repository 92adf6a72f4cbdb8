mmemu_unit_tests(base USES lib/io)
