/* ZeroMQ sockets, set up alike in every process, that carry one message to a frame. */
#ifndef ORRERY_WIRE_SOCKET_H
#define ORRERY_WIRE_SOCKET_H

#include "wire/arena.h"

#include <stdbool.h>
#include <zmq.h>

enum { PROTOCOL_VERSION = 1, MAX_MESSAGE_BYTES = 1 << 30 };

/* The client of a ROUTER socket that a message came from. */
typedef struct {
    uint8_t size;
    uint8_t bytes[UINT8_MAX];
} peer_t;

/* A DEALER or ROUTER. Queues are unlimited, as the protocol bounds what is under way. */
void *socket_new(void *context, int type);

/* A socket that becomes readable when a connection of `socket` closes. */
void *socket_watch_closes(void *context, void *socket);

/* Takes what a socket from socket_watch_closes has seen, and says whether there was anything. */
bool socket_saw_close(void *watcher);

/* Binds, and returns the endpoint with any wildcard port filled in; free it with g_free. Messages
 * are neither encrypted nor authenticated, so an address that other hosts can reach is refused
 * unless `insecure`. */
char *socket_bind(void *socket, const char *endpoint, bool insecure, GError **error);

bool socket_connect(void *socket, const char *endpoint, GError **error);

/* Closes the socket, if any. What is queued gets up to linger_ms to go out. */
void socket_close(void **socket, int linger_ms);

/* Each sends without waiting; `peer` is NULL on a DEALER. False if the peer is gone. */
bool socket_send_bytes(void *socket, const peer_t *peer, const void *data, size_t size);
bool socket_send(void *socket, const peer_t *peer, const ProtobufCMessage *message);

/* Takes one message, with ZeroMQ's `flags`; `peer` is NULL on a DEALER. Returns false if none came.
 * Otherwise *message is decoded in the arena, or NULL if it was malformed. */
bool socket_receive(void *socket, int flags, peer_t *peer, arena_t *arena,
                    const ProtobufCMessageDescriptor *type, void **message);

/* The descriptor that becomes readable when the socket may have news. It signals changes only: poll
 * it after a receive has found nothing, with no send in between. */
int socket_fd(void *socket);

#endif
