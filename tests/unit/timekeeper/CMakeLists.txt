orrery_unit_test(timekeeper SOURCES horizons.c model.c plans.c sequential_equivalence.c
                 LIBRARIES orrery-schedule)
