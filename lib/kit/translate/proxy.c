#include "kit/translate/proxy.h"

#include "kit/translate/datagram.h"
#include "kit/translate/discovery.h"

#include <glib.h>

enum { MAX_HOSTS = 256 };

/* The least time between two questions for one address (RFC 1122, section 2.3.2.1). */
static const int64_t QUESTION_INTERVAL_NS = 1000000000;

typedef struct {
    neighbour_t address;
    bool answered; /* otherwise only the IP address is known */
    int64_t next_question_ns;
} host_t;

struct proxy {
    translator_t *owner;
    ip_options_t options;
    host_t hosts[MAX_HOSTS]; /* a ring, in which the oldest gives way */
    size_t hosts_added;
    bool heard;       /* whether anyone on the Ethernet has spoken */
    mac_t last_heard; /* and who */
    buffer_t frame;
};

proxy_t *proxy_new(const ip_options_t *options, translator_t *owner) {
    proxy_t *self = g_new0(proxy_t, 1);
    self->owner = owner;
    if (options)
        self->options = *options;
    if (self->options.mtu == 0)
        self->options.mtu = ETHERNET_MTU;
    self->frame.capacity = MAX(ETHERNET_HEADER_SIZE + self->options.mtu, DISCOVERY_FRAME_SIZE);
    self->frame.data = g_malloc(self->frame.capacity);
    return self;
}

void proxy_destroy(proxy_t **self) {
    if (*self)
        g_free((*self)->frame.data);
    g_clear_pointer(self, g_free);
}

size_t proxy_mtu(const proxy_t *self) {
    return self->options.mtu;
}

/* A locally administered MAC address for a host across the link. It follows from the IP address,
 * so that proxies on one Ethernet differ: 10.0.0.2 has 06:04:0a:00:00:02. */
static neighbour_t stand_in(ip_address_t ip) {
    enum { LOCAL_UNICAST = 0x06, SPREADING_PRIME = 16777619 };
    uint32_t folded = 0;
    for (size_t at = 0; at < ip_address_size(ip); at += sizeof folded)
        folded = folded * SPREADING_PRIME + wire_get32(ip.bytes + at);
    neighbour_t host = {{{LOCAL_UNICAST, ip.version}}, ip};
    wire_put32(host.mac.bytes + 2, folded);
    return host;
}

static bool is_shared(const proxy_t *self) {
    return self->options.remote_count > 0;
}

static bool prefix_holds(const ip_prefix_t *prefix, ip_address_t ip) {
    size_t whole = (size_t)prefix->bits / 8;
    int rest = prefix->bits % 8;
    return ip.version == prefix->address.version &&
           memcmp(ip.bytes, prefix->address.bytes, whole) == 0 &&
           (rest == 0 || (ip.bytes[whole] ^ prefix->address.bytes[whole]) >> (8 - rest) == 0);
}

static bool may_be_remote(const proxy_t *self, ip_address_t ip) {
    for (size_t i = 0; i < self->options.remote_count; i++)
        if (prefix_holds(&self->options.remote[i], ip))
            return true;
    return !is_shared(self);
}

static host_t *find_host(proxy_t *self, ip_address_t ip) {
    for (size_t i = 0; i < MIN(self->hosts_added, MAX_HOSTS); i++)
        if (ip_address_equal(self->hosts[i].address.ip, ip))
            return &self->hosts[i];
    return NULL;
}

static host_t *find_or_add_host(proxy_t *self, ip_address_t ip) {
    host_t *host = find_host(self, ip);
    if (!host) {
        host = &self->hosts[self->hosts_added++ % MAX_HOSTS];
        *host = (host_t){.address.ip = ip};
    }
    return host;
}

static void learn(proxy_t *self, neighbour_t sender) {
    if (mac_is_group(sender.mac))
        return;
    self->heard = true;
    self->last_heard = sender.mac;
    if (datagram_is_unspecified(sender.ip))
        return;
    host_t *host = find_or_add_host(self, sender.ip);
    host->address = sender;
    host->answered = true;
}

/* A host that probes for an address, or announces its own, would take an answer for a conflict. */
static bool deserves_answer(const proxy_t *self, const discovery_t *message) {
    return message->is_question && !datagram_is_unspecified(message->sender.ip) &&
           !ip_address_equal(message->sender.ip, message->wanted) &&
           may_be_remote(self, message->wanted);
}

static void take_discovery(proxy_t *self, const discovery_t *message) {
    learn(self, message->sender);
    if (!deserves_answer(self, message))
        return;
    self->owner->counts.answered++;
    translator_to_guest(self->owner,
                        discovery_answer(stand_in(message->wanted), message->sender, self->frame));
}

translator_verdict_t proxy_from_guest(proxy_t *self, const ethernet_t *frame, span_t *packet) {
    *packet = (span_t){0};
    discovery_t message;
    if (discovery_parse(frame, &message)) {
        take_discovery(self, &message);
        return TRANSLATOR_OK;
    }
    datagram_t datagram;
    translator_verdict_t verdict = datagram_from_frame(frame, &datagram);
    if (verdict != TRANSLATOR_OK)
        return frame->type == ETHERNET_ARP ? TRANSLATOR_MALFORMED : verdict;
    learn(self, (neighbour_t){frame->source, datagram.source});
    if (!mac_is_group(frame->destination) && !may_be_remote(self, datagram.destination))
        return TRANSLATOR_FOREIGN;
    if (datagram.bytes.size > self->options.mtu)
        return TRANSLATOR_OVERSIZED;
    *packet = datagram.bytes;
    return TRANSLATOR_OK;
}

static bool resolve(proxy_t *self, ip_address_t ip, mac_t *mac) {
    if (datagram_group_mac(ip, mac))
        return true;
    const host_t *host = find_host(self, ip);
    if (host && host->answered)
        *mac = host->address.mac;
    else if (self->heard && !is_shared(self))
        *mac = self->last_heard;
    else
        return false;
    return true;
}

static void ask_for_destination(proxy_t *self, const datagram_t *datagram) {
    host_t *host = find_or_add_host(self, datagram->destination);
    if (self->owner->now_ns < host->next_question_ns || datagram_is_unspecified(datagram->source))
        return;
    host->next_question_ns = orr_time_add(self->owner->now_ns, QUESTION_INTERVAL_NS);
    translator_to_guest(self->owner, discovery_question(stand_in(datagram->source),
                                                        datagram->destination, self->frame));
}

translator_verdict_t proxy_from_link(proxy_t *self, span_t packet) {
    datagram_t datagram;
    translator_verdict_t verdict = datagram_parse(packet, &datagram);
    if (verdict != TRANSLATOR_OK)
        return verdict;
    if (datagram.bytes.size > self->options.mtu)
        return TRANSLATOR_OVERSIZED;
    /* Holding a packet until its host answers would change when it arrives, so it is broadcast. */
    ethernet_t frame = {MAC_BROADCAST, stand_in(datagram.source).mac,
                        datagram_ethernet_type(datagram.source), datagram.bytes};
    bool known = resolve(self, datagram.destination, &frame.destination);
    translator_to_guest(self->owner, ethernet_build(&frame, self->frame));
    if (!known)
        ask_for_destination(self, &datagram);
    return TRANSLATOR_OK;
}
