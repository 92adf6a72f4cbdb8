mmemu_unit_tests(load USES load mme)
target_sources(test_load PRIVATE ../sim/field.c)
