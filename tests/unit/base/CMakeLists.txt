orrery_unit_test(base SOURCES quantity.c LIBRARIES orrery-base orrery)
