/* The port behind which each MAC address was last seen. Time must not go back between calls. */
#ifndef ORRERY_NETWORK_ADDRESS_TABLE_H
#define ORRERY_NETWORK_ADDRESS_TABLE_H

#include "kit/frames/address.h"

typedef struct address_table address_table_t;

/* A table of at most `capacity` addresses, each forgotten ageing_ns after it was last seen. */
address_table_t *address_table_new(size_t capacity, int64_t ageing_ns);

/* Frees the table and clears the pointer. */
void address_table_destroy(address_table_t **self);

/* Notes that the address is behind this port. A full table keeps what it has, and returns false
 * for a new address, so that a flood of made-up sources cannot push out the hosts in use. */
bool address_table_learn(address_table_t *self, mac_t address, size_t port, int64_t now_ns);

/* Whether the address is known, and if so its port. */
bool address_table_find(address_table_t *self, mac_t address, int64_t now_ns, size_t *port);

#endif
