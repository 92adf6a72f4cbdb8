mmemu_unit_tests(scenario USES app/scenario)
target_sources(test_scenario PRIVATE ../nas/samples.c ../s1ap/samples.c)
