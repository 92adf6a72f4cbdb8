mmemu_unit_tests(scenario USES scenario)
