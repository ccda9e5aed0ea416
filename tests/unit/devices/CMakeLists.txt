orrery_unit_test(devices SOURCES test_requests.c test_schedule.c LIBRARIES orrery-devices)
