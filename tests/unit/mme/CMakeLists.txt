mmemu_unit_tests(mme USES mme control/trace)
