#include "fleet.h"

#include "responder.h"
#include "sender.h"

/* What became of a frame. Those from MALFORMED on are reported. */
typedef enum { TAKEN, FOR_OTHERS, MALFORMED, BAD_CHECKSUM, UNEXPECTED, VERDICTS } verdict_t;

static const char *const VERDICT_NAMES[VERDICTS] = {
    [MALFORMED] = "malformed", [BAD_CHECKSUM] = "checksum", [UNEXPECTED] = "unexpected"};

struct fleet {
    interface_t *interface;
    sender_t *sender;
    responder_t *responder;
    int64_t pings;
    int64_t verdicts[VERDICTS];
};

/* An IP packet for one of the devices. */
typedef struct {
    ip_packet_t packet;
    uint32_t device;
    peer_t from;
    int64_t time_ns;
} arrival_t;

fleet_t *fleet_new(const settings_t *settings, interface_output_fn *output, void *context) {
    fleet_t *self = g_new0(fleet_t, 1);
    self->interface = interface_new(settings->first_address, settings->count, output, context);
    self->sender = sender_new(settings, self->interface);
    self->responder = responder_new(settings, self->interface);
    return self;
}

void fleet_destroy(fleet_t **self) {
    if (!*self)
        return;
    responder_destroy(&(*self)->responder);
    sender_destroy(&(*self)->sender);
    interface_destroy(&(*self)->interface);
    g_clear_pointer(self, g_free);
}

int64_t fleet_wake_ns(const fleet_t *self) {
    int64_t sender_ns = sender_wake_ns(self->sender);
    int64_t responder_ns = responder_wake_ns(self->responder);
    return MIN(sender_ns, responder_ns);
}

void fleet_wake(fleet_t *self, int64_t now_ns) {
    responder_wake(self->responder, now_ns);
    sender_wake(self->sender, now_ns);
}

static verdict_t receive_arp(fleet_t *self, const ethernet_t *ethernet, int64_t now_ns) {
    arp_t arp;
    uint32_t device;
    if (!arp_parse(ethernet->payload, &arp) || mac_is_group(arp.sender_mac))
        return MALFORMED;
    if (!interface_find(self->interface, ethernet->destination, arp.target_ip, &device))
        return FOR_OTHERS;
    peer_t neighbour = {arp.sender_mac, arp.sender_ip};
    if (arp.operation == ARP_REQUEST)
        interface_answer_arp(self->interface, device, neighbour);
    sender_learn(self->sender, device, neighbour, now_ns);
    return TAKEN;
}

static verdict_t receive_udp(fleet_t *self, const arrival_t *in) {
    udp_t udp;
    if (!udp_parse(&in->packet, &udp))
        return MALFORMED;
    if (!transport_checksum_ok(&in->packet))
        return BAD_CHECKSUM;
    bool taken = sender_receive(self->sender, in->device, in->from, &udp, in->time_ns) ||
                 responder_receive(self->responder, in->device, in->from, &udp, in->time_ns);
    return taken ? TAKEN : UNEXPECTED;
}

static verdict_t receive_icmp(fleet_t *self, const arrival_t *in) {
    icmp_t icmp;
    if (!icmp_parse(&in->packet, &icmp))
        return MALFORMED;
    if (!transport_checksum_ok(&in->packet))
        return BAD_CHECKSUM;
    if (icmp.type != ICMP_TYPE_ECHO_REQUEST)
        return UNEXPECTED;
    icmp.type = ICMP_TYPE_ECHO_REPLY;
    interface_send_icmp(self->interface, in->device, in->from, &icmp);
    self->pings++;
    return TAKEN;
}

static verdict_t receive_ip(fleet_t *self, const ethernet_t *ethernet, int64_t now_ns) {
    arrival_t in = {.time_ns = now_ns};
    if (!ip_parse(ethernet->payload, &in.packet))
        return MALFORMED;
    if (!ip_checksum_ok(ethernet->payload))
        return BAD_CHECKSUM;
    if (!interface_find(self->interface, ethernet->destination, in.packet.destination, &in.device))
        return FOR_OTHERS;
    in.from = (peer_t){ethernet->source, in.packet.source};
    if (in.packet.is_fragment)
        return UNEXPECTED;
    if (in.packet.protocol == PROTOCOL_UDP)
        return receive_udp(self, &in);
    return in.packet.protocol == PROTOCOL_ICMP ? receive_icmp(self, &in) : UNEXPECTED;
}

static verdict_t receive_ethernet(fleet_t *self, span_t frame, int64_t now_ns) {
    ethernet_t ethernet;
    if (!ethernet_parse(frame, &ethernet))
        return MALFORMED;
    if (!interface_accepts(self->interface, ethernet.destination))
        return FOR_OTHERS;
    if (mac_is_group(ethernet.source))
        return MALFORMED;
    if (ethernet.type == ETHERNET_ARP)
        return receive_arp(self, &ethernet, now_ns);
    return ethernet.type == ETHERNET_IPV4 ? receive_ip(self, &ethernet, now_ns) : UNEXPECTED;
}

void fleet_receive(fleet_t *self, span_t frame, int64_t now_ns) {
    self->verdicts[receive_ethernet(self, frame, now_ns)]++;
}

progress_t fleet_progress(const fleet_t *self) {
    const request_counts_t *counts = sender_counts(self->sender);
    return (progress_t){.sent = counts->sent,
                        .answered = counts->answered,
                        .replied = responder_replied(self->responder),
                        .last_round_trip_ns = counts->last_round_trip_ns};
}

void fleet_report(fleet_t *self, orr_federate_t *federate) {
    sender_report(self->sender, federate);
    responder_report(self->responder, federate);
    orr_metric(federate, (double)self->pings, "pings");
    for (int verdict = MALFORMED; verdict < VERDICTS; verdict++)
        orr_metric(federate, (double)self->verdicts[verdict], "ignored/%s", VERDICT_NAMES[verdict]);
}
