# Building and parsing the headers of Ethernet, ARP, IP, ICMP, UDP and TCP.
add_library(orrery-kit-frames STATIC
            address.c address_setting.c checksum.c ethernet.c ip.c transport.c)
target_link_libraries(orrery-kit-frames PUBLIC orrery-base orrery)
