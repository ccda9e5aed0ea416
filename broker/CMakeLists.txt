orrery_program(orrery-broker SOURCES bus.c clients.c ending.c federation.c joining.c main.c running.c server.c
               LIBRARIES orrery-scenario PkgConfig::CZMQ)
