mmemu_unit_tests(nas USES nas/json)
