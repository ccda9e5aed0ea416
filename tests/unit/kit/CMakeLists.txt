orrery_unit_test(kit SOURCES test_flows.c test_frames.c test_random.c
                 LIBRARIES orrery-kit-flows orrery-kit-random)
