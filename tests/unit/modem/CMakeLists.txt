mmemu_unit_tests(modem USES app/modem)
