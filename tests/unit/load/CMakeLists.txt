mmemu_unit_tests(load USES sim/load mme)
target_sources(test_load PRIVATE ../sim/field.c)
