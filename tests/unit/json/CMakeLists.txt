mmemu_unit_tests(yaml USES yaml)
