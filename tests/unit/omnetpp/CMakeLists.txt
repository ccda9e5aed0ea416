orrery_unit_test(omnetpp SOURCES test_disguise.c LIBRARIES orrery-omnetpp-coupling)
