mmemu_unit_tests(rest USES rest)
