#include "sender.h"

#include "base/quantity.h"
#include "schedule.h"

/* Each datagram leaves from the next of these ports. An answer comes back to it, so it is matched
 * with its request whatever it holds. Wireshark takes none of them for a known protocol. */
enum { SOURCE_PORTS = 4096, FIRST_SOURCE_PORT = UINT16_MAX + 1 - SOURCE_PORTS };

/* Three questions a second apart, as Linux asks. */
#define ARP_PATIENCE_NS NS_PER_S
enum { ARP_ATTEMPTS = 3, MAX_HELD_DATAGRAMS = 100 };

typedef struct {
    uint32_t sequence; /* of its next datagram */
    mac_t next_hop;
    bool resolved;
    uint8_t attempts; /* ARP questions so far; 0 if it is not asking */
    uint8_t held;     /* datagrams that wait for the ARP answer */
    int64_t retry_ns;
} client_t;

struct sender {
    const send_settings_t *send;
    interface_t *interface;
    client_t *clients; /* one for each device; NULL if they send nothing */
    schedule_t *schedule;
    turn_t turn;
    GQueue asking; /* clients, by retry_ns */
    requests_t *requests;
    int64_t turns;
    uint32_t silent_neighbour; /* the last that ARP gave up on, or 0 */
    uint8_t payload[ETHERNET_MTU];
};

sender_t *sender_new(const settings_t *settings, interface_t *interface) {
    sender_t *self = g_new0(sender_t, 1);
    self->send = &settings->send;
    self->interface = interface;
    self->requests = requests_new(settings->send.timeout_ns);
    self->turn.time_ns = ORR_NEVER;
    if (settings->send.targets) {
        self->clients = g_new0(client_t, settings->count);
        self->schedule = schedule_new(settings);
        self->turn = schedule_next(self->schedule);
    }
    return self;
}

void sender_destroy(sender_t **self) {
    if (!*self)
        return;
    g_free((*self)->clients);
    schedule_destroy(&(*self)->schedule);
    g_queue_clear(&(*self)->asking);
    requests_destroy(&(*self)->requests);
    g_clear_pointer(self, g_free);
}

static target_t target_of(const sender_t *self, uint32_t device) {
    return g_array_index(self->send->targets, target_t, device % self->send->targets->len);
}

static void send_datagram(sender_t *self, uint32_t device, int64_t now_ns) {
    client_t *client = &self->clients[device];
    udp_t udp = {.source_port = (uint16_t)(FIRST_SOURCE_PORT + client->sequence % SOURCE_PORTS),
                 .destination_port = self->send->port,
                 .payload = {self->payload, self->send->size_bytes}};
    wire_put32(self->payload, client->sequence++);
    peer_t peer = {client->next_hop, ipv4_address(target_of(self, device).address)};
    interface_send_udp(self->interface, device, peer, &udp);
    requests_add(self->requests, device, udp.source_port, now_ns);
}

static void ask(sender_t *self, uint32_t device, int64_t now_ns) {
    client_t *client = &self->clients[device];
    interface_ask_arp(self->interface, device, ipv4_address(target_of(self, device).next_hop));
    client->attempts++;
    client->retry_ns = orr_time_add(now_ns, ARP_PATIENCE_NS);
    g_queue_push_tail(&self->asking, client);
}

static void ask_again(sender_t *self, client_t *client, int64_t now_ns) {
    uint32_t device = (uint32_t)(client - self->clients);
    if (client->resolved)
        return;
    if (client->attempts < ARP_ATTEMPTS) {
        ask(self, device, now_ns);
        return;
    }
    client->attempts = 0;
    client->held = 0;
    self->silent_neighbour = target_of(self, device).next_hop;
}

static void take_turn(sender_t *self, uint32_t device, int64_t now_ns) {
    client_t *client = &self->clients[device];
    self->turns++;
    if (client->resolved) {
        send_datagram(self, device, now_ns);
        return;
    }
    if (client->held < MAX_HELD_DATAGRAMS)
        client->held++;
    if (client->attempts == 0)
        ask(self, device, now_ns);
}

static int64_t next_retry_ns(const sender_t *self) {
    const GList *first = self->asking.head;
    return first ? ((const client_t *)first->data)->retry_ns : ORR_NEVER;
}

int64_t sender_wake_ns(const sender_t *self) {
    return MIN(self->turn.time_ns, next_retry_ns(self));
}

void sender_wake(sender_t *self, int64_t now_ns) {
    while (next_retry_ns(self) <= now_ns)
        ask_again(self, g_queue_pop_head(&self->asking), now_ns);
    while (self->turn.time_ns <= now_ns) {
        take_turn(self, self->turn.device, now_ns);
        self->turn = schedule_next(self->schedule);
    }
}

void sender_learn(sender_t *self, uint32_t device, peer_t neighbour, int64_t now_ns) {
    if (!self->clients || ipv4_number(neighbour.ip) != target_of(self, device).next_hop)
        return;
    client_t *client = &self->clients[device];
    client->next_hop = neighbour.mac;
    client->resolved = true;
    for (; client->held > 0; client->held--)
        send_datagram(self, device, now_ns);
}

bool sender_receive(sender_t *self, uint32_t device, peer_t from, const udp_t *udp,
                    int64_t now_ns) {
    return self->clients && ipv4_number(from.ip) == target_of(self, device).address &&
           udp->source_port == self->send->port &&
           requests_answer(self->requests, device, udp->destination_port, now_ns);
}

const request_counts_t *sender_counts(const sender_t *self) {
    return requests_counts(self->requests);
}

void sender_report(sender_t *self, orr_federate_t *federate) {
    if (!self->clients)
        return;
    requests_report(self->requests, federate);
    orr_metric(federate, (double)(self->turns - sender_counts(self)->sent), "unsent");

    char text[ADDRESS_TEXT_SIZE];
    if (self->silent_neighbour)
        orr_warn(federate, "some datagrams were not sent, as %s did not answer ARP",
                 ip_address_format(ipv4_address(self->silent_neighbour), text));
}
