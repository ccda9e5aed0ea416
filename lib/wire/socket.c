#include "wire/socket.h"

#include "base/error.h"
#include "wire/buffer.h"

#include <arpa/inet.h>
#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum {
    LISTEN_BACKLOG = 4096, /* a thousand federates connect at once */
    RECONNECT_MS = 10,
    RECONNECT_MAX_MS = 200,
    /* The kernel answers these probes even for a process at a breakpoint, and a lost host none. */
    KEEPALIVE_IDLE_S = 2,
    KEEPALIVE_INTERVAL_S = 1,
    KEEPALIVE_COUNT = 5
};

static void set_option(void *socket, int option, int value) {
    zmq_setsockopt(socket, option, &value, sizeof value);
}

void *socket_new(void *context, int type) {
    void *socket = zmq_socket(context, type);
    int64_t max_bytes = MAX_MESSAGE_BYTES;
    zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &max_bytes, sizeof max_bytes);
    set_option(socket, ZMQ_SNDHWM, 0);
    /* With a full queue, ZeroMQ drops what is still unread when the peer closes. */
    set_option(socket, ZMQ_RCVHWM, 0);
    set_option(socket, ZMQ_BACKLOG, LISTEN_BACKLOG);
    set_option(socket, ZMQ_RECONNECT_IVL, RECONNECT_MS);
    set_option(socket, ZMQ_RECONNECT_IVL_MAX, RECONNECT_MAX_MS);
    set_option(socket, ZMQ_HANDSHAKE_IVL, 0);
    set_option(socket, ZMQ_LINGER, 0);
    set_option(socket, ZMQ_TCP_KEEPALIVE, 1);
    set_option(socket, ZMQ_TCP_KEEPALIVE_IDLE, KEEPALIVE_IDLE_S);
    set_option(socket, ZMQ_TCP_KEEPALIVE_INTVL, KEEPALIVE_INTERVAL_S);
    set_option(socket, ZMQ_TCP_KEEPALIVE_CNT, KEEPALIVE_COUNT);
    if (type == ZMQ_ROUTER)
        set_option(socket, ZMQ_ROUTER_MANDATORY, 1);
    return socket;
}

void *socket_watch_closes(void *context, void *socket) {
    g_autofree char *endpoint = g_strdup_printf("inproc://closes-%p", socket);
    zmq_socket_monitor(socket, endpoint, ZMQ_EVENT_DISCONNECTED);
    void *watcher = zmq_socket(context, ZMQ_PAIR);
    set_option(watcher, ZMQ_RCVHWM, 0);
    zmq_connect(watcher, endpoint);
    return watcher;
}

bool socket_saw_close(void *watcher) {
    bool any = false;
    char ignored = 0;
    while (zmq_recv(watcher, &ignored, 1, ZMQ_DONTWAIT) >= 0)
        any = true;
    return any;
}

static bool is_local(const char *endpoint) {
    if (!g_str_has_prefix(endpoint, "tcp://"))
        return g_str_has_prefix(endpoint, "ipc://");
    const char *start = endpoint + strlen("tcp://");
    g_autofree char *host = g_strndup(start, strcspn(start, ":"));
    struct in_addr address;
    return inet_pton(AF_INET, host, &address) == 1 && ntohl(address.s_addr) >> 24 == IN_LOOPBACKNET;
}

/* ZeroMQ would unlink whatever has an ipc path, be it a user's file or another run's socket. */
static bool ipc_path_is_taken(const char *endpoint) {
    if (!g_str_has_prefix(endpoint, "ipc://"))
        return false;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    g_strlcpy(address.sun_path, endpoint + strlen("ipc://"), sizeof address.sun_path);
    struct stat file;
    if (stat(address.sun_path, &file) != 0)
        return false;
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    bool listening = connect(probe, (struct sockaddr *)&address, sizeof address) == 0;
    close(probe);
    return listening || !S_ISSOCK(file.st_mode);
}

char *socket_bind(void *socket, const char *endpoint, bool insecure, GError **error) {
    if (!insecure && !is_local(endpoint)) {
        error_set(error,
                  "cannot listen on %s: use ipc://PATH or tcp://127.0.0.1:PORT, or pass --insecure "
                  "to let anyone who reaches that address join and read the run",
                  endpoint);
        return NULL;
    }
    bool taken = ipc_path_is_taken(endpoint);
    if (taken || zmq_bind(socket, endpoint) != 0) {
        error_set(error, "cannot listen on %s: %s", endpoint,
                  zmq_strerror(taken ? EADDRINUSE : errno));
        return NULL;
    }
    char bound[1024];
    size_t size = sizeof bound;
    zmq_getsockopt(socket, ZMQ_LAST_ENDPOINT, bound, &size);
    return g_strdup(bound);
}

bool socket_connect(void *socket, const char *endpoint, GError **error) {
    return zmq_connect(socket, endpoint) == 0 ||
           error_set(error, "cannot connect to '%s': %s; use ipc://PATH or tcp://HOST:PORT",
                     endpoint, zmq_strerror(errno));
}

void socket_close(void **socket, int linger_ms) {
    if (!*socket)
        return;
    zmq_socket_monitor(*socket, NULL, 0);
    set_option(*socket, ZMQ_LINGER, linger_ms);
    zmq_close(*socket);
    *socket = NULL;
}

static bool send_frame(void *socket, const void *data, size_t size, int flags) {
    while (zmq_send(socket, data, size, flags | ZMQ_DONTWAIT) < 0)
        if (errno != EINTR)
            return false;
    return true;
}

bool socket_send_bytes(void *socket, const peer_t *peer, const void *data, size_t size) {
    return (!peer || send_frame(socket, peer->bytes, peer->size, ZMQ_SNDMORE)) &&
           send_frame(socket, data, size, 0);
}

bool socket_send(void *socket, const peer_t *peer, const ProtobufCMessage *message) {
    buffer_t bytes = {0};
    buffer_add_message(&bytes, message);
    bool sent = socket_send_bytes(socket, peer, bytes.data, bytes.size);
    buffer_release(&bytes);
    return sent;
}

static bool receive_frame(void *socket, zmq_msg_t *frame, int flags) {
    while (zmq_msg_recv(frame, socket, flags) < 0)
        if (errno != EINTR)
            return false;
    return true;
}

bool socket_receive(void *socket, int flags, peer_t *peer, arena_t *arena,
                    const ProtobufCMessageDescriptor *type, void **message) {
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    bool received = receive_frame(socket, &frame, flags);
    if (received && peer) {
        peer->size = (uint8_t)MIN(zmq_msg_size(&frame), sizeof peer->bytes);
        memcpy(peer->bytes, zmq_msg_data(&frame), peer->size);
        received = receive_frame(socket, &frame, 0);
    }
    *message = NULL;
    if (received && !zmq_msg_more(&frame))
        *message = arena_unpack(arena, type, zmq_msg_data(&frame), zmq_msg_size(&frame));
    while (received && zmq_msg_more(&frame))
        received = receive_frame(socket, &frame, 0);
    zmq_msg_close(&frame);
    return received;
}

int socket_fd(void *socket) {
    int fd = -1;
    size_t size = sizeof fd;
    zmq_getsockopt(socket, ZMQ_FD, &fd, &size);
    return fd;
}
