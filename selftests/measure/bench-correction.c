// SPDX-License-Identifier: GPL-2.0-only
/* What a full table of errors adds to a reading: the same reads of raw, with and without it. */

#include <fcntl.h>

#include "../lib/bench.h"

#define POINTS		128
#define READINGS	2000

/* Each table starts at count 0, and its errors alternate between 0 and @error. */
static const struct {
	const char *name, *node, *encoder;
	s64 spacing, error, place;
} cases[] = {
	{ "16 bits, single-turn", "magnet-chip", "bits=16", 512, 100, 40000 },
	{ "25 bits, in the table", "ball-screw", "bits=25", 8192, 100, 600000 },
	{ "25 bits, past its end", "ball-screw", "bits=25", 8192, 100, 9000000 },
	{ "48 bits", "biss-wide-gear", "bits=48 biss", 1LL << 40, 1 << 30, 77777777777777 },
};

static s64 mean_reading_ns(void)
{
	int fd = open(text("%s/%s", device_path(), axis_file("raw")), O_RDONLY);
	s64 total = 0;
	char value[32];

	for (int i = 0; i < READINGS; i++) {
		/*
		 * Let the monoflop run out, so that waiting for it does not hide the table's cost.
		 */
		sleep_ns(200 * US);
		total -= now_ns();
		CHECK(pread(fd, value, sizeof(value), 0) > 0);
		total += now_ns();
	}
	close(fd);

	return total / READINGS;
}

TEST_EACH(a_full_table, cases)
{
	char table[4096];
	s64 without;
	int len = 0;

	for (int i = 0; i < POINTS; i++)
		len += sprintf(table + len, "%lld %lld\n", i * row->spacing, i % 2 * row->error);
	SPI("polled=0");
	ENCODER("%s position=%lld", row->encoder, row->place);
	plug(row->node);
	/* The driver first has to learn what the controller needs. */
	mean_reading_ns();
	without = mean_reading_ns();
	PUT(axis_file("correction"), table);
	printf("# a reading takes %lld ns, and the table adds %lld ns\n", without,
	       mean_reading_ns() - without);
}
