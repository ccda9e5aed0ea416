# Translators between Ethernet and bare IP, SLIP, IEEE 802.11, and 6LoWPAN on IEEE 802.15.4.
add_library(orrery-kit-translate STATIC
            datagram.c discovery.c proxy.c raw_ip.c report.c slip.c translator.c wifi.c)
target_link_libraries(orrery-kit-translate PUBLIC orrery-kit-frames)
