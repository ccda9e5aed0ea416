# The statistics that every network bridge reports, in bounded memory.
add_library(orrery-kit-flows STATIC flow_key.c flows.c histogram.c tally.c)
target_link_libraries(orrery-kit-flows PUBLIC orrery-kit-frames)
