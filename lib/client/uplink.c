#include "client/uplink.h"

#include "base/error.h"
#include "wire/lane_guest.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

struct uplink {
    control_t *control;
    lane_guest_t *lane;
    void *socket;
    pthread_t watcher;
    bool watching;
    _Atomic(char *) abort_reason;
};

static void *watch_broker(void *uplink) {
    uplink_t *self = uplink;
    g_autoptr(GError) error = NULL;
    const Orrery__FromBroker *message = NULL;
    do
        message = control_receive(self->control, -1, &error);
    while (message && message->body_case != ORRERY__FROM_BROKER__BODY_ABORT);

    self->abort_reason = g_strdup(message ? message->abort->reason : error->message);
    if (self->lane)
        lane_guest_interrupt(self->lane);
    else
        zmq_ctx_shutdown(control_context(self->control));
    return NULL;
}

static bool start_watcher(uplink_t *self, GError **error) {
    /* Signals are the simulator's business, so this thread takes none. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(&self->watcher, NULL, watch_broker, self);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    self->watching = failure == 0;
    return self->watching || error_set(error, "cannot start a thread: %s", g_strerror(failure));
}

uplink_t *uplink_new(control_t *control, const Orrery__Start *start, GError **error) {
    uplink_t *self = g_new0(uplink_t, 1);
    self->control = control;
    self->lane = start->lane ? lane_guest_open(start->lane, start->federate) : NULL;
    if (!self->lane)
        self->socket = socket_new(control_context(control), ZMQ_DEALER);
    if ((self->socket && !socket_connect(self->socket, start->timekeeper, error)) ||
        !start_watcher(self, error))
        uplink_destroy(&self);
    return self;
}

void uplink_destroy(uplink_t **self) {
    uplink_t *uplink = g_steal_pointer(self);
    if (!uplink)
        return;
    socket_close(&uplink->socket, 0);
    zmq_ctx_shutdown(control_context(uplink->control));
    if (uplink->watching)
        pthread_join(uplink->watcher, NULL);
    lane_guest_destroy(&uplink->lane);
    g_free(uplink->abort_reason);
    g_free(uplink);
}

const Orrery__Grant *uplink_exchange(uplink_t *self, const buffer_t *request, arena_t *arena) {
    if (self->lane) {
        size_t size = 0;
        const void *reply = lane_guest_exchange(self->lane, request->data, request->size, &size);
        return reply ? arena_unpack(arena, &orrery__grant__descriptor, reply, size) : NULL;
    }
    void *grant = NULL;
    if (socket_send_bytes(self->socket, NULL, request->data, request->size))
        socket_receive(self->socket, 0, NULL, arena, &orrery__grant__descriptor, &grant);
    return grant;
}

const char *uplink_abort_reason(const uplink_t *self) {
    return self->abort_reason;
}
