orrery_program(orrery-bridge-translate SOURCES main.c settings.c LIBRARIES orrery-kit-translate)
