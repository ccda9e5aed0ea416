orrery_test_program(orrery-bridge-link-player SOURCES link_player.c LIBRARIES orrery orrery-base)
