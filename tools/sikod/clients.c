// SPDX-License-Identifier: GPL-2.0-only
/* Opening a server's socket, and limiting the number of its clients and their requests. */

#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <unistd.h>

#include "../common/clock.h"
#include "clients.h"
#include "log.h"

#define REQUEST_INTERVAL	MS
/* A client may be this far ahead of one request per REQUEST_INTERVAL before it is delayed. */
#define LONGEST_BURST		(20 * MS)

/* IP_FREEBIND is set because at boot the network may get its address after sikod has started. */
static int open_socket(const struct addrinfo *address)
{
	int on = 1, fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) ||
	    setsockopt(fd, IPPROTO_IP, IP_FREEBIND, &on, sizeof(on)) ||
	    bind(fd, address->ai_addr, address->ai_addrlen) || listen(fd, SOMAXCONN))
		return -1;

	return fd;
}

int listen_at(const struct endpoint *endpoint, const char *what)
{
	struct addrinfo hints = { .ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM };
	struct addrinfo *address;
	char port[16];
	int fd = -1;

	snprintf(port, sizeof(port), "%d", endpoint->port);
	if (!getaddrinfo(endpoint->address, port, &hints, &address))
		fd = open_socket(address);
	if (fd < 0) {
		log_line("%s: cannot listen at %s, port %s: %m", what, endpoint->address, port);
		_exit(EXIT_FAILED);
	}

	freeaddrinfo(address);
	log_line("%s: listening at %s, port %s", what, endpoint->address, port);

	return fd;
}

static struct client *most_idle(struct clients *clients)
{
	struct client *idle = clients->list;

	for (struct client *one = idle + 1; one < clients->list + clients->count; one++) {
		if (one->heard_at != idle->heard_at ? one->heard_at < idle->heard_at :
						      one->connected_at < idle->connected_at)
			idle = one;
	}

	return idle;
}

void clients_add(struct clients *clients, int fd)
{
	struct client *client;

	HOLD(&clients->lock);
	if (clients->count < MOST_CLIENTS) {
		client = &clients->list[clients->count++];
	} else {
		client = most_idle(clients);
		shutdown(client->fd, SHUT_RDWR);
	}
	*client = (struct client){ fd, now_ns() };
}

/* Return NULL if the client has been dropped. */
static struct client *client_with(struct clients *clients, int fd)
{
	for (int i = 0; i < clients->count; i++) {
		if (clients->list[i].fd == fd)
			return &clients->list[i];
	}

	return NULL;
}

/* Return how long the client must wait. */
static s64 count_request(struct clients *clients, int fd)
{
	struct client *client;

	HOLD(&clients->lock);
	client = client_with(clients, fd);
	if (!client)
		return REQUEST_INTERVAL;

	client->heard_at = now_ns();
	client->due_at = MAX(client->due_at, client->heard_at) + REQUEST_INTERVAL;

	return client->due_at - client->heard_at - LONGEST_BURST;
}

void clients_note_request(struct clients *clients, int fd)
{
	s64 wait = count_request(clients, fd);

	if (wait > 0)
		sleep_ns(wait);
}

void clients_remove(struct clients *clients, int fd)
{
	struct client *client;

	HOLD(&clients->lock);
	client = client_with(clients, fd);
	if (client)
		*client = clients->list[--clients->count];
}
