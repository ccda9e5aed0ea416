orrery_test_program(orrery-bridge-frame-player SOURCES frame_player.c
                    LIBRARIES orrery orrery-base)
