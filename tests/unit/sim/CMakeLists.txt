mmemu_unit_tests(sim USES sim mme)
