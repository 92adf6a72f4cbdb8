mmemu_unit_tests(gtpu USES gtpu trace)
