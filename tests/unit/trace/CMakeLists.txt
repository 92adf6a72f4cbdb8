mmemu_unit_tests(trace USES control/trace)
