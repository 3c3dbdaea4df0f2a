// SPDX-License-Identifier: GPL-2.0-only
/* Modbus frames byte by byte, and clients that stall, flood or send rubbish. */

#include <dirent.h>
#include <signal.h>
#include <sys/socket.h>

#include "../lib/bench.h"
#include "../lib/gateway.h"

#define BYTES(literal)	literal, sizeof(literal) - 1

static pid_t sikod;

/* Start sikod, and return a Modbus connection. The three axes move together. */
static int serve(void)
{
	int plc;

	add_clocks(3);
	plug("full");
	sikod = start_sikod("rate = 50 Hz", 3, "[modbus]\nchoose-recipe = yes\n[http]");
	plc = connect_to(MODBUS_PORT);
	await_position(plc, 3);

	return plc;
}

static void check_fresh(int plc)
{
	uint16_t slot[10];

	read_registers(plc, 100, 10, slot);
	CHECK_EQ(slot[2], 0);
}

static int open_files(void)
{
	DIR *folder = opendir(text("/proc/%d/fd", sikod));
	int count = 0;

	while (readdir(folder))
		count++;
	closedir(folder);

	return count;
}

TEST(a_reply_is_never_torn_between_two_scans)
{
	int plc = serve(), changes = 0;
	uint16_t slots[30];
	s32 last = 0;

	while (changes < 30) {
		read_registers(plc, 100, 30, slots);
		CHECK(register_pair(slots) != NO_POSITION);
		CHECK_EQ(register_pair(slots + 10), register_pair(slots));
		CHECK_EQ(register_pair(slots + 20), register_pair(slots));
		CHECK_EQ(slots[28], slots[8]);
		changes += register_pair(slots) != last;
		last = register_pair(slots);
	}
}

/* An empty reply means that sikod must close the connection. */
static const struct {
	const char *name, *request;
	size_t request_len;
	const char *reply;
	size_t reply_len;
} frames[] = {
	{ "function 4, any unit", BYTES("\0\7\0\0\0\6\xff\4\0\0\0\1"),
	  BYTES("\0\7\0\0\0\5\xff\4\2\0\1") },
	{ "unit 0", BYTES("\0\7\0\0\0\6\0\3\0\2\0\1"), BYTES("\0\7\0\0\0\5\0\3\2\0\3") },
	{ "two requests at once", BYTES("\0\1\0\0\0\6\1\3\0\0\0\1\0\2\0\0\0\6\1\3\0\2\0\1"),
	  BYTES("\0\1\0\0\0\5\1\3\2\0\1\0\2\0\0\0\5\1\3\2\0\3") },
	{ "no register", BYTES("\0\7\0\0\0\6\1\3\0\0\0\0"), BYTES("\0\7\0\0\0\3\1\x83\3") },
	{ "126 registers", BYTES("\0\7\0\0\0\6\1\3\0\0\0\x7e"), BYTES("\0\7\0\0\0\3\1\x83\3") },
	{ "the last address", BYTES("\0\7\0\0\0\6\1\3\xff\xff\0\2"),
	  BYTES("\0\7\0\0\0\3\1\x83\2") },
	{ "function 16", BYTES("\0\7\0\0\0\x09\1\x10\0\3\0\1\2\0\0"),
	  BYTES("\0\7\0\0\0\6\1\x10\0\3\0\1") },
	{ "function 16 without its value", BYTES("\0\7\0\0\0\7\1\x10\0\3\0\1\0"),
	  BYTES("\0\7\0\0\0\3\1\x90\3") },
	{ "function 43, and then a read",
	  BYTES("\0\7\0\0\0\5\1\x2b\x0e\1\0\0\1\0\0\0\6\1\3\0\0\0\1"),
	  BYTES("\0\7\0\0\0\3\1\xab\1\0\1\0\0\0\5\1\3\2\0\1") },
	{ "another protocol", BYTES("\0\7\0\1\0\6\1\3\0\0\0\1"), BYTES("") },
	{ "a wrong length", BYTES("\0\7\0\0\0\5\1\3\0\0\0\1"), BYTES("") },
	{ "too long", BYTES("\0\7\0\0\1\6\1\x10\0\3\0\x7f\xff"), BYTES("") },
	{ "cut short", BYTES("\0\7\0\0\0\6\1\3\0"), BYTES("") },
	{ "function 43, cut short", BYTES("\0\7\0\0\0\5\1\x2b\x0e"), BYTES("") },
	{ "HTTP", BYTES("GET / HTTP/1.1\r\n\r\n"), BYTES("") },
};

TEST_EACH(modbus_frame, frames)
{
	int plc = serve(), fd = connect_to(MODBUS_PORT), len;
	char reply[64];

	CHECK_EQ(send(fd, row->request, row->request_len, 0), row->request_len);
	len = recv(fd, reply, row->reply_len ?: 1, MSG_WAITALL);
	CHECK_EQ(len < 0 && errno == ECONNRESET ? 0 : len, row->reply_len);
	CHECK(!memcmp(reply, row->reply, row->reply_len));
	check_fresh(plc);
}

static const struct server {
	const char *name;
	int port;
	const char *request;
	size_t request_len;
} servers[] = {
	{ "Modbus", MODBUS_PORT, BYTES("\0\1\0\0\0\6\1\3\0\0\0\x7d") },
	{ "HTTP", HTTP_PORT, BYTES("GET /api/axes HTTP/1.1\r\nHost: board\r\n\r\n") },
};

static void check_served(const struct server *server, int fd)
{
	if (server->port == MODBUS_PORT)
		check_fresh(fd);
	else
		CHECK_EQ(http_get(fd, "/api/axes"), 200);
}

TEST_EACH(idle_and_half_sent_connections_lock_nobody_out, servers)
{
	int old, idle[200], before;
	char byte;

	serve();
	old = connect_to(row->port);
	check_served(row, old);
	before = open_files();
	for (size_t i = 0; i < ARRAY_SIZE(idle); i++) {
		idle[i] = connect_to(row->port);
		if (i % 2)
			send(idle[i], row->request, 5, MSG_NOSIGNAL);
	}

	check_served(row, connect_to(row->port));
	check_served(row, old);
	CHECK_EQ(recv(idle[0], &byte, 1, 0), 0);
	sleep_ns(SECOND);
	CHECK_RANGE(open_files() - before, 1, 36);
}

TEST_EACH(a_client_that_floods_and_never_reads_holds_up_nobody, servers)
{
	int plc = serve(), flooder = connect_to(row->port), other = connect_to(row->port);
	int small = 4096;

	setsockopt(flooder, SOL_SOCKET, SO_RCVBUF, &small, sizeof(small));
	for (int round = 0; round < 100; round++) {
		for (int i = 0; i < 100; i++)
			send(flooder, row->request, row->request_len, MSG_DONTWAIT | MSG_NOSIGNAL);
		check_served(row, other);
		check_fresh(plc);
		sleep_ns(50 * MS);
	}
}

TEST_EACH(rubbish_ends_only_its_own_connection, servers)
{
	int plc = serve(), other = connect_to(row->port);
	unsigned int seed = 1;

	check_served(row, other);
	for (int round = 0; round < 500; round++) {
		int fd = connect_to(row->port);
		char bytes[300];

		/* Mostly a good request with a few wrong bytes, which gets further than noise. */
		for (size_t i = 0; i < sizeof(bytes); i++)
			bytes[i] = i < row->request_len && rand_r(&seed) % 8 ? row->request[i] :
									       rand_r(&seed);
		send(fd, bytes, 1 + rand_r(&seed) % sizeof(bytes), MSG_NOSIGNAL);
		shutdown(fd, SHUT_WR);
		while (recv(fd, bytes, sizeof(bytes), 0) > 0)
			;
		close(fd);
	}
	check_served(row, other);
	check_fresh(plc);
}

TEST(the_scans_that_wait_after_a_stall_are_not_served_as_fresh)
{
	int plc = serve();
	uint16_t slot[10];

	kill(sikod, SIGSTOP);
	sleep_ns(2 * SECOND);
	kill(sikod, SIGCONT);
	do {
		s64 asked = now_ns();

		read_registers(plc, 100, 10, slot);
		if (!slot[2])
			CHECK_RANGE(llabs(clock_error(register_pair(slot), asked, MHZ)), 0, 505000);
	} while (slot[2] || slot[8] > 100);
}
