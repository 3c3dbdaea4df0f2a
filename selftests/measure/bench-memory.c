// SPDX-License-Identifier: GPL-2.0-only
/* How much memory a bus takes, and whether a stream allocates any. */

#include "../lib/bench.h"

#define TRACING	"/sys/kernel/tracing/"

static void trace_memory(const char *filter)
{
	static const char * const events[] = {
		"kmalloc", "kfree", "kmem_cache_alloc", "kmem_cache_free",
	};

	PUT(TRACING "events/kmem/enable", "0");
	PUT(TRACING "buffer_size_kb", "16384");
	CHECK_EQ(system("echo >" TRACING "trace"), 0);
	for (size_t i = 0; i < ARRAY_SIZE(events); i++) {
		PUT(text(TRACING "events/kmem/%s/filter", events[i]), filter);
		PUT(text(TRACING "events/kmem/%s/enable", events[i]), "1");
	}
}

/* Bytes that the traced allocations from @site still hold; @calls is how many there were. */
static s64 traced_memory(const char *site, int *calls)
{
	static struct {
		u64 address;
		s64 size;
	} held[32768];
	int count = 0;
	char line[512];
	s64 total = 0;
	FILE *trace;

	PUT(TRACING "events/kmem/enable", "0");
	trace = fopen(TRACING "trace", "r");
	for (*calls = 0; fgets(line, sizeof(line), trace);) {
		char *pointer = strstr(line, "ptr="), *size = strstr(line, "bytes_alloc=");
		u64 address = pointer ? strtoull(pointer + 4, NULL, 16) : 0;

		for (int i = 0; i < count; i++) {
			if (held[i].address == address)
				held[i] = held[--count];
		}
		if (size && strstr(line, site) && count < (int)ARRAY_SIZE(held)) {
			held[count].address = address;
			held[count++].size = atoll(size + strlen("bytes_alloc="));
			++*calls;
		}
	}
	fclose(trace);
	while (count--)
		total += held[count].size;

	return total;
}

TEST(memory_of_a_bus_with_31_sensors)
{
	const char *driver = "/sys/bus/serial/drivers/sikonetz3";
	const char *parent;
	int calls;
	s64 own;

	add_clocks(31);
	plug("full");
	parent = bound_name();
	PUT(text("%s/unbind", driver), parent);

	PUT(TRACING "options/hash-ptr", "0");
	trace_memory("common_pid >= 0");
	PUT(text("%s/bind", driver), parent);
	own = traced_memory("call_site=devm_", &calls) + traced_memory("[sikonetz3]", &calls) +
	      traced_memory("call_site=iio_device_alloc", &calls);
	printf("# driver=%.1fKiB with-sysfs-files=%.1fKiB\n", own / 1024.0,
	       traced_memory("", &calls) / 1024.0);
}

static const struct {
	const char *name;
	int scans;
} runs[] = { { "bus, short", 200 }, { "bus, long", 2000 }, { "ssi, short", 2000 },
	     { "ssi, long", 20000 } };

/* This counts the allocations of the whole system, except those of this process. */
TEST_EACH(allocations_while_streaming, runs)
{
	s64 error, held;
	int calls;

	if (row->name[0] == 'b')
		start_bus(3, BUS_FLAT_OUT);
	else
		start_ssi(SSI_FLAT_OUT);
	/* The tty layer takes its first few buffers as it goes. */
	for (int i = 0; i < 200; i++)
		next_scan(&error);

	trace_memory(text("common_pid != %d", getpid()));
	for (int i = 0; i < row->scans; i++)
		next_scan(&error);
	held = traced_memory("", &calls);
	printf("# scans=%d allocations=%d growth=%lldB\n", row->scans, calls, held);
}
