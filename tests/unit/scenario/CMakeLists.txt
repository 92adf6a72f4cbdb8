mmemu_unit_tests(scenario USES app/scenario)
