// SPDX-License-Identifier: GPL-2.0-only
/* sikod with 31 axes and 16 Modbus clients: the time for a reply, the data's age, and memory. */

#include <sys/mman.h>

#include "../lib/bench.h"
#include "../lib/gateway.h"

#define AXES		31
#define CLIENTS		16
#define CYCLE		(50 * MS)
#define SHORT_RUN	(10 * SECOND)
/* 120 registers hold 12 slots, so a client needs three requests for all axes. */
#define BLOCKS		3
#define MOST_REPLIES	(11 * SHORT_RUN / CYCLE * CLIENTS * BLOCKS + 1000)

static struct results {
	_Atomic int count;
	_Atomic int invalid;
	s64 reply_times[MOST_REPLIES], ages[MOST_REPLIES];
} *results;

static s64 start;
static int client_number;

/* A position tells when it was latched, so its age is measured without trusting sikod. */
static void poll_like_a_plc(void)
{
	/* Each PLC has its own clock, so their requests sometimes meet. */
	s64 cycle = CYCLE + client_number * 137 * US;
	int fd = connect_to(MODBUS_PORT);
	uint16_t slots[120];

	for (s64 next = start + cycle * client_number / CLIENTS;; next += cycle) {
		sleep_ns(next - now_ns());
		for (int block = 0; block < BLOCKS; block++) {
			s64 asked = now_ns();
			int index;

			read_registers(fd, 100 + 120 * block, block < 2 ? 120 : 70, slots);
			index = results->count++;
			results->reply_times[index] = now_ns() - asked;
			results->invalid += slots[2] != 0;
			results->ages[index] = llabs(clock_error(register_pair(slots), now_ns(),
								 MHZ)) * US;
		}
	}
}

static void look_like_a_tablet(void)
{
	for (int fd = connect_to(HTTP_PORT);; sleep_ns(100 * MS))
		CHECK_EQ(http_get(fd, "/api/axes"), 200);
}

static int kilobytes(pid_t pid, const char *key)
{
	return atoi(strstr(get(text("/proc/%d/status", pid)), key) + strlen(key));
}

static void print_memory(pid_t sikod)
{
	printf("# after %lld s: resident=%d KiB, of which its own=%d KiB; peak=%d KiB\n",
	       (now_ns() - start) / SECOND, kilobytes(sikod, "VmRSS:"),
	       kilobytes(sikod, "RssAnon:"), kilobytes(sikod, "VmHWM:"));
}

static void run_broker(void)
{
	execlp("sh", "sh", "-c",
	       "printf 'user root\\nlog_dest none\\n' >/tmp/broker && exec mosquitto -c /tmp/broker",
	       NULL);
}

static const struct {
	const char *name, *rest;
	bool has_all;
} loads[] = {
	{ "Modbus alone", "[modbus]" },
	{ "with a page and MQTT", "[modbus]\n[http]\n[mqtt]", true },
};

TEST_EACH(sixteen_clients, loads)
{
	pid_t sikod;
	int count;

	results = mmap(NULL, sizeof(*results), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
		       -1, 0);
	add_clocks(AXES);
	plug("full");
	sikod = start_sikod("", AXES, row->rest);
	await_position(connect_to(MODBUS_PORT), AXES);
	if (row->has_all) {
		background(run_broker);
		background(look_like_a_tablet);
	}
	sleep_ns(2 * SECOND);

	start = now_ns();
	for (client_number = 0; client_number < CLIENTS; client_number++)
		background(poll_like_a_plc);
	sleep_ns(SHORT_RUN);
	print_memory(sikod);
	sleep_ns(9 * SHORT_RUN);
	print_memory(sikod);

	count = results->count - CLIENTS;
	CHECK(count > MOST_REPLIES / 2);
	printf("# replies=%d invalid=%d p99-reply=%.0fus", count, results->invalid,
	       p99_us(results->reply_times, count));
	printf(" longest-reply=%lldus\n", results->reply_times[count - 1] / US);
	p99_us(results->ages, count);
	printf("# scan=%.1fms; age from the latch: least=%.1fms most=%.1fms\n", scan_ns(AXES) / 1e6,
	       results->ages[0] / 1e6, results->ages[count - 1] / 1e6);
}
