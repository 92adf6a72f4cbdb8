mmemu_unit_tests(json USES lib/json)
