#include "wire/control.h"

#include "base/clock.h"
#include "base/error.h"

#include <errno.h>
#include <stdio.h>

enum { NOTICE_AFTER_S = 5, GIVE_UP_AFTER_S = 120 };

struct control {
    char *endpoint;
    void *context;
    void *socket;
    void *closes;
    arena_t *arena;
    bool closed;
    bool has_sent;
    int64_t notice_ns; /* both are ORR_NEVER once the broker has answered */
    int64_t give_up_ns;
};

control_t *control_new(const char *endpoint, Orrery__Hello__Role role, const char *name,
                       GError **error) {
    control_t *self = g_new0(control_t, 1);
    self->endpoint = g_strdup(endpoint);
    self->context = zmq_ctx_new();
    self->socket = socket_new(self->context, ZMQ_DEALER);
    self->closes = socket_watch_closes(self->context, self->socket);
    self->arena = arena_new();
    self->notice_ns = clock_now_ns() + NOTICE_AFTER_S * NS_PER_S;
    self->give_up_ns = clock_now_ns() + GIVE_UP_AFTER_S * NS_PER_S;
    if (!socket_connect(self->socket, endpoint, error)) {
        control_destroy(&self, 0);
        return NULL;
    }
    Orrery__Hello hello = ORRERY__HELLO__INIT;
    hello.protocol_version = PROTOCOL_VERSION;
    hello.role = role;
    hello.name = (char *)name;
    CONTROL_SEND(self, HELLO, hello, &hello);
    return self;
}

void control_destroy(control_t **self, int linger_ms) {
    control_t *control = g_steal_pointer(self);
    if (!control)
        return;
    socket_close(&control->socket, control->closed ? 0 : linger_ms);
    socket_close(&control->closes, 0);
    while (zmq_ctx_term(control->context) != 0 && errno == EINTR)
        continue;
    arena_destroy(&control->arena);
    g_free(control->endpoint);
    g_free(control);
}

void *control_context(const control_t *self) {
    return self->context;
}

void control_send(control_t *self, const Orrery__ToBroker *message) {
    socket_send(self->socket, NULL, &message->base);
    self->has_sent = true;
}

void control_acknowledge(control_t *self) {
    Orrery__Acknowledgement acknowledgement = ORRERY__ACKNOWLEDGEMENT__INIT;
    CONTROL_SEND(self, ACKNOWLEDGEMENT, acknowledgement, &acknowledgement);
}

static const Orrery__FromBroker *take_message(control_t *self) {
    for (;;) {
        arena_reset(self->arena);
        void *decoded = NULL;
        if (!socket_receive(self->socket, ZMQ_DONTWAIT, NULL, self->arena,
                            &orrery__from_broker__descriptor, &decoded)) {
            self->has_sent = false;
            return NULL;
        }
        self->notice_ns = self->give_up_ns = ORR_NEVER;
        const Orrery__FromBroker *message = decoded;
        if (message && message->body_case == ORRERY__FROM_BROKER__BODY_HEARTBEAT)
            CONTROL_SEND(self, HEARTBEAT, heartbeat, message->heartbeat);
        else if (message)
            return message;
    }
}

static bool check_broker(control_t *self, GError **error) {
    if (self->closed)
        return error_set(error, "lost the broker at %s", self->endpoint);
    int64_t now_ns = clock_now_ns();
    if (now_ns >= self->give_up_ns)
        return error_set(error, "no broker answered at %s in %d s", self->endpoint,
                         GIVE_UP_AFTER_S);
    if (now_ns >= self->notice_ns) {
        (void)fprintf(stderr, "waiting for the broker at %s\n", self->endpoint);
        self->notice_ns = self->give_up_ns;
    }
    return true;
}

const Orrery__FromBroker *control_receive(control_t *self, int timeout_ms, GError **error) {
    int64_t deadline_ns = timeout_ms < 0 ? ORR_NEVER : clock_now_ns() + timeout_ms * NS_PER_MS;
    for (;;) {
        /* In this order, so that the broker's last words are read before its loss is told. */
        self->closed |= socket_saw_close(self->closes);
        const Orrery__FromBroker *message = take_message(self);
        if (message && message->body_case == ORRERY__FROM_BROKER__BODY_REFUSAL) {
            error_set(error, "the broker refused: %s", message->refusal);
            return NULL;
        }
        if (message || !check_broker(self, error) || clock_now_ns() >= deadline_ns)
            return message;
        zmq_pollitem_t items[] = {{self->socket, 0, ZMQ_POLLIN, 0},
                                  {self->closes, 0, ZMQ_POLLIN, 0}};
        int wait_ms = clock_ms_until(MIN(deadline_ns, self->notice_ns));
        if (zmq_poll(items, G_N_ELEMENTS(items), wait_ms) < 0 && errno != EINTR) {
            error_set(error, "cannot wait for the broker: %s", zmq_strerror(errno));
            return NULL;
        }
    }
}

void control_fds(const control_t *self, int fds[CONTROL_FD_COUNT]) {
    fds[0] = socket_fd(self->socket);
    fds[1] = socket_fd(self->closes);
}

bool control_has_sent(const control_t *self) {
    return self->has_sent;
}
