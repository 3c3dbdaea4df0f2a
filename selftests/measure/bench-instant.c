// SPDX-License-Identifier: GPL-2.0-only
/* How close together devices latch: by their built-in clocks, and on a trigger pin. */

#include "../lib/bench.h"
#include "../lib/own-buffer.h"

#define EDGES	10000

static s64 errors[MAX_SAMPLES];

static void start_moving(struct own_buffer *buffer, const char *node)
{
	for (int i = 0; i < 3; i++)
		PUT(text(RIG "encoder%.0d", i), text("clock=%d", MHZ));
	plug(node);
	buffer->length = 2 * EDGES;
	own_buffer_start(buffer);
}

static void add_moving_sensors(void)
{
	add_three();
	for (int address = 7; address <= 9; address++)
		LINE("set %d clock=%d", address, MHZ);
}

/* Return how long after @instant the sensor really latched, or a second if it gave no position. */
static s64 true_delay(const struct own_buffer *buffer, s64 instant)
{
	return buffer->values[0] == INVALID ? SECOND :
	       clock_error(buffer->values[0], instant, MHZ) * US;
}

/* Go on to the scan that is nearest to @tick, or to the next one if that tick was missed. */
static s64 delay_at_tick(struct own_buffer *buffer, s64 tick, s64 period)
{
	while (buffer->status.latched < tick - period / 2)
		own_buffer_next(buffer);

	return true_delay(buffer, tick);
}

static const struct {
	const char *name, *node, *axes;
	int rate, ticks;
	enum load load;
} pairs[] = {
	{ "an encoder, 1000 Hz", "gantry-right", "distance0", 1000, 2000 },
	{ "an encoder, 1000 Hz, busy", "gantry-right", "distance0", 1000, 1000, BUSY },
	{ "an encoder, 100 Hz", "gantry-right", "distance0", 100, 500 },
	{ "an encoder, 10 Hz", "gantry-right", "distance0", 10, 300 },
	{ "a bus of one, 100 Hz", "three", "distance7", 100, 500 },
	{ "a bus of three, 50 Hz", "three", "distance7 distance8 distance9", 50, 500 },
	{ "a bus of three, 10 Hz", "three", "distance7 distance8 distance9", 10, 300 },
	{ "a bus of one, 100 Hz, busy", "three", "distance7", 100, 200, BUSY },
};

TEST_EACH(between_an_encoder_and, pairs)
{
	struct own_buffer left = { "distance0", row->rate }, other = { row->axes, row->rate };
	s64 period = SECOND / row->rate, tick;

	add_moving_sensors();
	start_moving(&left, "gantry-left");
	start_moving(&other, row->node);
	sleep_ns(50 * period);
	start_load(row->load);

	tick = (now_ns() / period + 1) * period;
	for (int i = 0; i < row->ticks; i++, tick += period)
		errors[i] = llabs(delay_at_tick(&left, tick, period) -
				  delay_at_tick(&other, tick, period));
	printf("# p99-skew=%.0fus", p99_us(errors, row->ticks));
	printf(" median=%lldus worst=%lldus\n", errors[row->ticks / 2] / US,
	       errors[row->ticks - 1] / US);
}

/* Read the scans of a finished train of edges, and print the figures. */
static void report_train(struct own_buffer *buffer, const char *node, s64 period)
{
	s64 first = pin_state("first-ns");
	int scans, served = 0;

	CHECK(select_device(node));
	scans = number(own_buffer_file(buffer, "data_available"));
	CHECK_RANGE(scans, 1, MAX_SAMPLES);
	for (int i = 0; i < scans; i++) {
		own_buffer_next(buffer);
		if (buffer->values[0] != INVALID)
			errors[served++] = true_delay(buffer, first + i * period);
	}
	printf("# %s: edges=%lld scans=%d without-position=%d p99-delay=%.0fus", node,
	       pin_state("edges"), scans, scans - served, p99_us(errors, served));
	printf(" median=%lldus worst=%lldus\n", errors[served / 2] / US, errors[served - 1] / US);
}

static const struct {
	const char *name, *nodes[3], *axes;
	int rate, edges;
	enum load load;
} trains[] = {
	{ "an encoder", { "camera-x" }, "distance0", 1000, 1000 },
	{ "an encoder, busy", { "camera-x" }, "distance0", 1000, 1000, BUSY },
	{ "an encoder at 10 Hz", { "camera-x" }, "distance0", 10, 300 },
	{ "three encoders", { "camera-x", "camera-y", "camera-z" }, "distance0", 1000, EDGES },
	{ "three encoders, busy", { "camera-x", "camera-y", "camera-z" }, "distance0", 1000, 1000,
	  BUSY },
	{ "a bus of three", { "camera-bus" }, "distance7 distance8 distance9", 50, 300 },
	{ "a bus of one, busy", { "camera-bus" }, "distance7", 100, 200, BUSY },
};

TEST_EACH(from_an_edge_to_the_latch_of, trains)
{
	struct own_buffer buffers[3];
	s64 period = SECOND / row->rate;

	add_moving_sensors();
	for (int i = 0; i < 3 && row->nodes[i]; i++) {
		buffers[i] = (struct own_buffer){ row->axes };
		start_moving(&buffers[i], row->nodes[i]);
	}
	sleep_ns(SECOND);
	start_load(row->load);

	PIN("train %d %lld", row->edges, period);
	sleep_ns((row->edges + 1) * period + 50 * MS);
	for (int i = 0; i < 3 && row->nodes[i]; i++)
		report_train(&buffers[i], row->nodes[i], period);
}
