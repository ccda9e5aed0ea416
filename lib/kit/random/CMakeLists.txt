# Seeded random numbers that are the same on every machine.
add_library(orrery-kit-random STATIC delay.c delay_setting.c portable_math.c stream.c)
target_link_libraries(orrery-kit-random PUBLIC orrery-base orrery)
