mmemu_unit_tests(gateway USES gateway nas/json app/runtime)
