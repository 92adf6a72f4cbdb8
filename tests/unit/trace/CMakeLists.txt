mmemu_unit_tests(trace USES trace)
