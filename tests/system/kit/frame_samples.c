/* Sends a UDP datagram, a TCP segment and a ping from the address `from` to the address `to`, all
 * built by the frames kit, for tshark to judge. */
#include "kit/frames/ethernet.h"
#include "kit/frames/transport.h"

static void send_packet(orr_port_t *port, mac_t source, const ip_packet_t *packet, buffer_t out) {
    ethernet_t ethernet = {.destination = MAC_BROADCAST,
                           .source = source,
                           .type = packet->source.version == 4 ? ETHERNET_IPV4 : ETHERNET_IPV6,
                           .payload = ip_build(packet, out)};
    span_t frame = ethernet_build(&ethernet, out);
    orr_send_data(port, frame.data, frame.size);
}

int main(int argc, char **argv) {
    orr_federate_t *self = orr_join(argc, argv);
    orr_port_t *eth0 = orr_duplex(self, "eth0", ORR_FRAME, "ethernet");
    orr_setting_t *keys = orr_settings(self);
    mac_t mac = mac_from_setting(orr_get(keys, "mac"), (mac_t){{2}});
    ip_packet_t packet = {.hop_limit = IP_USUAL_HOP_LIMIT};
    packet.source = ip_address_from_setting(orr_require(keys, "from"), NULL);
    packet.destination = ip_address_from_setting(orr_require(keys, "to"), NULL);

    uint8_t storage[ETHERNET_MTU];
    buffer_t out = {storage, sizeof storage};
    span_t text = {(const uint8_t *)"odd", 3};
    udp_build(&(udp_t){62000, 7, text}, &packet, out);
    send_packet(eth0, mac, &packet, out);
    tcp_build(&(tcp_t){62000, 7, 1000, 2000, TCP_ACK, 512, text}, &packet, out);
    send_packet(eth0, mac, &packet, out);
    uint8_t echo = packet.source.version == 4 ? ICMP_TYPE_ECHO_REQUEST : ICMPV6_TYPE_ECHO_REQUEST;
    icmp_build(&(icmp_t){echo, 0, 1, text}, &packet, out);
    send_packet(eth0, mac, &packet, out);
    return orr_leave(&self);
}
