mmemu_unit_tests(s1ap USES s1ap/json)
