orrery_test_program(orrery-bridge-puppet SOURCES puppet.c LIBRARIES orrery PkgConfig::GLIB)
