mmemu_unit_tests(mme USES mme trace)
