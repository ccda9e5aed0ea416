# Translators between Ethernet and bare IP, SLIP, IEEE 802.11, and 6LoWPAN on IEEE 802.15.4.
add_library(orrery-kit-translate STATIC
            datagram.c discovery.c proxy.c raw_ip.c report.c slip.c translator.c wifi.c
            lowpan/address_map.c lowpan/address_options.c lowpan/compress.c lowpan/expand.c
            lowpan/hc1.c lowpan/iphc_address.c lowpan/lowpan.c lowpan/reassembly.c lowpan/wpan.c)
target_link_libraries(orrery-kit-translate PUBLIC orrery-kit-frames)
