# How messages travel: memory for them, ZeroMQ sockets and the shared-memory lane. Not installed.
add_library(orrery-wire STATIC arena.c buffer.c control.c lane_guest.c lane_host.c patience.c
                               problem.c socket.c)
target_link_libraries(orrery-wire PUBLIC orrery-base orrery-proto PkgConfig::ZMQ)
