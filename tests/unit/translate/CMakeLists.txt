orrery_unit_test(translate SOURCES bench.c test_ip.c test_lowpan.c test_round_trips.c test_wifi.c
                 LIBRARIES orrery-kit-translate orrery-kit-random)
