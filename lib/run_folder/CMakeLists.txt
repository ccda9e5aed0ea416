add_library(orrery-run-folder STATIC run_folder.c)
target_link_libraries(orrery-run-folder PUBLIC orrery-wire PkgConfig::JANSSON)
