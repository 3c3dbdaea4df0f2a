/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A server's socket, and its limit on clients. When there is no room for a new client, the client
 * that has gone longest without a request is dropped. So idle connections cannot lock a PLC out.
 */
#ifndef SIKOD_CLIENTS_H
#define SIKOD_CLIENTS_H

#include "config.h"
#include "threads.h"

#define MOST_CLIENTS	32

struct client {
	int fd;
	s64 connected_at;
	s64 heard_at;	/* the time of the client's last request, or 0 */
	s64 due_at;	/* when the client's requests so far would end at the highest rate */
};

/* Start with only @lock set. */
struct clients {
	pthread_mutex_t lock;
	struct client list[MOST_CLIENTS];
	int count;
};

/* Return a listening socket, or exit with a message that starts with @what. */
int listen_at(const struct endpoint *endpoint, const char *what);

/* Add a client. If there is no room, shut down the socket of the client that is most idle. */
void clients_add(struct clients *clients, int fd);
/* Call this for each valid request. It delays a client that sends over 1000 requests a second. */
void clients_note_request(struct clients *clients, int fd);
/* Call before @fd is closed. */
void clients_remove(struct clients *clients, int fd);

#endif
