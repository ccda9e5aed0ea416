orrery_unit_test(network SOURCES test_address_table.c test_egress.c LIBRARIES orrery-switch)
