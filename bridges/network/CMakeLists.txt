add_library(orrery-switch STATIC address_table.c egress.c switch.c)
target_include_directories(orrery-switch PUBLIC .)
target_link_libraries(orrery-switch PUBLIC orrery-kit-flows orrery-kit-random)

orrery_program(orrery-bridge-network SOURCES main.c LIBRARIES orrery-switch)
