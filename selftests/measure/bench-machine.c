// SPDX-License-Identifier: GPL-2.0-only
/* Devices on a CPU that they share: with each other, and with programs that read sysfs. */

#include <fcntl.h>

#include "../lib/bench.h"

#define EACH		4
#define SECONDS		2
#define READERS		32

static const char *node;
/* All readers start to count at this time, by when each of them is running. */
static s64 start;

static void read_until(s64 end, s64 *invalid)
{
	s64 error;

	while (next_scan(&error) < end)
		*invalid += error > MS;
}

static s64 lost_scans(void)
{
	return number("missed_scan_count") + number("dropped_scan_count");
}

static void read_encoder(void)
{
	s64 missed, invalid = 0;

	CHECK(select_device(node));
	PUT("sampling_frequency", "4000");
	stream_start(&bench_stream, NULL, 256);
	read_until(start, &invalid);
	missed = lost_scans();
	read_until(start + SECONDS * SECOND, &invalid);
	missed = lost_scans() - missed;

	/* Printing and ending hold the CPU, so wait until the others have counted. */
	read_until(start + SECONDS * SECOND + 200 * MS, &invalid);
	printf("# %s: missed=%lld of %d, wrong-or-invalid=%lld\n", node, missed, 4000 * SECONDS,
	       invalid);
}

static void read_bus(void)
{
	s64 invalid = 0;

	CHECK(select_device(node));
	PUT("sampling_frequency", BUS_FLAT_OUT);
	stream_start(&bench_stream, NULL, 16);
	read_until(start, &invalid);
	measure(next_scan, SECONDS * SECOND / scan_ns(3), scan_ns(3), BUSY);
}

/* One controller reads a frame as one word, and the other reads it byte by byte. */
static const struct {
	const char *name;
} controllers[] = { { "stm32" }, { "ideal" } };

/* The encoders run at 4 kHz on their own controllers, and the buses flat out. */
TEST_EACH(four_encoders_and_four_buses, controllers)
{
	pid_t readers[2 * EACH];

	SPI("%s", row->name);
	for (int i = 0; i < EACH; i++) {
		PUT(text(RIG "encoder%.0d", i), text("clock=%d", MHZ));
		for (int address = 1; address <= 3; address++)
			PUT(text(RIG "line%d", i), text("add msa111c@%d clock=%d", address, MHZ));
		plug(text("machine-encoder-%d", i));
		plug(text("machine-bus-%d", i));
	}

	start = now_ns() + 2 * SECOND;
	for (int i = 0; i < 2 * EACH; i++) {
		node = strdup(text("machine-%s-%d", i % 2 ? "bus" : "encoder", i / 2));
		readers[i] = background(i % 2 ? read_bus : read_encoder);
	}
	for (int i = 0; i < 2 * EACH; i++)
		finish(readers[i]);
}

static const struct crowd {
	const char *name, *node, *rate, *streamed, *file;
	int scans;
	bool dead;
} crowds[] = {
	{ "a streamed axis", "three", "100", "distance7", "in_distance7_raw", 500 },
	{ "a streamed axis, flat out", "three", "100", NULL, "in_distance8_raw", 500 },
	{ "another axis", "three", "100", "distance7", "in_distance8_raw", 500 },
	{ "another, flat out", "three", "100", "distance7 distance9", "in_distance8_raw", 1000 },
	{ "a streamed dead sensor", "three", "100", NULL, "in_distance8_raw", 2000, true },
	{ "another dead sensor", "three", "100", "distance7", "in_distance8_raw", 2000, true },
	{ "identity, flat out", "three", "100", NULL, "in_distance8_identity", 1000 },
	{ "an encoder at 15 kHz", "aea111-ssi", "15000", NULL, "in_distance0_raw", 2048 },
	{ "an encoder flat out", "aea111-ssi", SSI_FLAT_OUT, NULL, "in_distance0_raw", 4096 },
}, *crowd;

static void read_for_ever(void)
{
	for (;;)
		get(crowd->file);
}

static double scans_a_second(void)
{
	s64 first;

	/* Give the programs time to start, and the driver time to mark a dead sensor as absent. */
	for (s64 settled = now_ns() + 200 * MS; bench_stream.timestamp < settled;)
		stream_next(&bench_stream);
	first = bench_stream.timestamp;
	for (int i = 0; i < crowd->scans; i++)
		stream_next(&bench_stream);

	return 1e9 * crowd->scans / (bench_stream.timestamp - first);
}

TEST_EACH(a_stream_beside_32_readers_of, crowds)
{
	double alone, beside;

	crowd = row;
	add_three();
	LINE("set 8 power=%d", !row->dead);
	plug(row->node);
	PUT("sampling_frequency", row->rate);
	stream_start(&bench_stream, row->streamed, atoi(row->rate) > 100 ? 256 : 16);
	alone = scans_a_second();

	for (int i = 0; i < READERS; i++)
		background(read_for_ever);
	beside = scans_a_second();
	printf("# alone=%.1f/s beside=%.1f/s kept=%.2f%% dropped=%s\n", alone, beside,
	       100 * beside / alone, get("dropped_scan_count"));
}

TEST(one_reader_of_an_encoder_with_no_stream)
{
	char value[32];
	s64 began;
	int fd;

	plug("aea111-ssi");
	fd = open(text("%s/in_distance0_raw", device_path()), O_RDONLY);
	began = now_ns();
	for (int i = 0; i < 2000; i++)
		CHECK(pread(fd, value, sizeof(value), 0) > 0);
	printf("# rate=%.0f/s\n", 2000e9 / (now_ns() - began));
}
