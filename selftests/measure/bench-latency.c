// SPDX-License-Identifier: GPL-2.0-only
/* How soon a position and an event reach a program, and how even the built-in clock is. */

#include "../lib/bench.h"
#include "../lib/events.h"
#include "../lib/ports.h"

/* From the latch to the end of the reply or the frame */
#define REPLY_NS	(POLL_NS - FREEZE_NS)
#define FRAME_NS	32000
/* Above the drivers' threads, as for a control loop */
#define PRIORITY	60

static s64 delays[MAX_SAMPLES];

static const struct path {
	const char *name, *line;
	enum load load;
	int samples;
	bool by_discipline;
	const char *nice;
} paths[] = {
	{ "encoder, idle", NULL, IDLE, 500 },
	{ "encoder, busy", NULL, BUSY, 500 },
	{ "bus, idle", "fifo=6", IDLE, 200 },
	{ "bus, busy", "fifo=1", BUSY, 200 },
	{ "bus, busy, reply in one piece", "fifo=6", BUSY, 1000 },
	{ "bus, busy, reply in one piece, real-time workers", "fifo=6", BUSY_TUNED, 200 },
	{ "bus, busy, reply in one piece, nice -20", "fifo=6", BUSY, 1000, .nice = "-20" },
	{ "line discipline, busy, reply in one piece", "fifo=6", BUSY, 1000, true },
};

static void plug_one_axis(const struct path *path)
{
	if (path->by_discipline) {
		int tty = open_port("ideal");

		LINE("%s; add msa111c@7 clock=%d", path->line, MHZ);
		attach_port(tty);
	} else if (path->line) {
		LINE("%s; add msa111c@7 clock=%d", path->line, MHZ);
		plug("msa111c");
	} else {
		ENCODER("clock=%d", MHZ);
		plug("aea111-ssi");
		/* The driver first has to learn what the controller needs. */
		for (int i = 0; i < 256; i++)
			get("in_distance0_raw");
	}
	/* The serial driver's workqueue exists since Linux 7.1. Before, the value has no effect. */
	try_put("/sys/devices/virtual/workqueue/ttyRIG-siko-rig/nice", path->nice ?: "0");
	/* Not in step with the scheduler's tick */
	PUT("sampling_frequency", path->line ? "191" : "1931");
}

TEST_EACH(from_the_end_on_the_wire_to_read, paths)
{
	s64 error;

	plug_one_axis(row);
	stream_start(&bench_stream, NULL, 1);
	start_load(row->load);
	become_real_time(PRIORITY);
	stream_fresh(&bench_stream);
	for (int i = 0; i < row->samples; i++) {
		s64 latched = next_scan(&error);

		delays[i] = now_ns() - latched - (row->line ? REPLY_NS : FRAME_NS);
	}
	printf("# p99=%.0fus\n", p99_us(delays, row->samples));
}

/* Each round sets the limit below the axis's position, so the next reading sends an event. */
TEST_EACH(from_the_latch_to_the_event_less_one_reading, paths)
{
	const char *channel = row->line ? "in_distance7" : "in_distance0";
	int events;

	plug_one_axis(row);
	events = events_open();
	PUT(text("events/%s_thresh_rising_value", channel), "100000000");
	PUT(text("events/%s_thresh_rising_en", channel), "1");
	start_load(row->load);
	become_real_time(PRIORITY);
	for (int i = 0; i < row->samples; i++) {
		struct event event;

		PUT(text("events/%s_thresh_rising_value", channel), text("%d", -100000000 + i));
		event = events_next(events, SECOND);
		delays[i] = now_ns() - event.timestamp - (row->line ? REPLY_NS : FRAME_NS);
		CHECK_TEXT(event.kind, "rising");
	}
	printf("# p99=%.0fus\n", p99_us(delays, row->samples));
}

static const struct {
	const char *name, *rate;
	int scans;
} half_limits[] = { { "bus", "100", 1000 }, { "ssi", "8000", 16000 } };

TEST_EACH(built_in_clock, half_limits)
{
	s64 period = SECOND / atoi(row->rate), first, error;

	if (row == half_limits)
		start_bus(1, row->rate);
	else
		start_ssi(row->rate);
	for (int i = 0; i < 16; i++)
		first = next_scan(&error);
	for (int i = 0; i < row->scans; i++)
		delays[i] = llabs(next_scan(&error) - first - (i + 1) * period);

	printf("# drift=%.1fus over %llds", delays[row->scans - 1] / 1e3,
	       row->scans * period / SECOND);
	printf(" p99-jitter=%.1fus\n", p99_us(delays, row->scans));
}
