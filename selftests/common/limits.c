// SPDX-License-Identifier: GPL-2.0-only
/* Limits as events, on every kind of axis. */

#include <fcntl.h>
#include <poll.h>

#include "../lib/events.h"

/* Longer than the driver takes to notice that a silent bus sensor is back */
#define PATIENCE	(2 * SECOND)
#define QUIET		(60 * MS)

static const struct axis {
	const char *name, *channel;
	int number;
	const char *device;	/* for sikosim, or for the encoder */
	bool on_bus;
} axes[] = {
	{ "msa510-ssi", "distance0", 0, "" },
	{ "msa111c", "distance7", 7, "msa111c@7", true },
	{ "biss-26", "distance0", 0, "biss bits=26" },
	{ "steps-3600", "angl0", 0, "bits=12" },
	{ "ma10-speed", "velocity7", 7, "ma10-4-speed@7", true },
	{ "ma10-pieces", "count7", 7, "ma10-4-pieces@7", true },
};

static const struct axis drivers[] = { axes[0], axes[1] };

static const struct axis *axis;
static struct stream stream;
static int events;

static const char *limit(const char *name)
{
	return text("events/in_%s_thresh_%s", axis->channel, name);
}

static const char *file(const char *name)
{
	return text("in_%s_%s", axis->channel, name);
}

static void tell(const char *setting)
{
	if (axis->on_bus)
		LINE("set 7 %s", setting);
	else
		ENCODER("%s", setting);
}

static void start(const struct axis *row)
{
	axis = row;
	if (row->on_bus)
		LINE("add %s", row->device);
	else
		ENCODER("%s;", row->device);
	tell("position=500");
	plug(row->name);
	PUT("sampling_frequency", "100");
	events = events_open();
}

/* Check that the next events are @kinds, a list with spaces, and that no other event follows. */
static void expect(const char *kinds)
{
	for (char *kind = strtok(strdup(kinds), " "); kind; kind = strtok(NULL, " ")) {
		struct event event = events_next(events, PATIENCE);

		CHECK_TEXT(event.kind, kind);
		CHECK_EQ(event.channel, axis->number);
	}
	CHECK_TEXT(events_next(events, QUIET).kind, "none");
}

static void move(int position, const char *kinds)
{
	tell(text("position=%d", position));
	expect(kinds);
}

static void enable(const char *direction, s64 value)
{
	PUT(limit(text("%s_value", direction)), text("%lld", value));
	PUT(limit(text("%s_en", direction)), "1");
}

static s64 requests(void)
{
	return axis->on_bus ? line_state("requests") : encoder_state("requests");
}

TEST_EACH(one_event_for_each_crossing_with_hysteresis, axes)
{
	start(row);
	PUT(limit("rising_hysteresis"), "10");
	enable("rising", 1000);
	enable("falling", 100);
	move(999, "");
	move(1000, "rising");
	move(990, "");
	move(1500, "");
	move(989, "");
	move(1001, "rising");
	move(100, "falling");
	move(101, "");
	move(50, "falling");

	PUT(limit("falling_en"), "0");
	CHECK_FILE(limit("falling_en"), "0");
	CHECK_FILE(limit("rising_en"), "1");
	move(2000, "rising");
	move(0, "");
}

TEST_EACH(an_event_is_stamped_with_the_latch, drivers)
{
	struct event event;
	s64 value;

	start(row);
	tell("clock=1000000");
	value = number(file("raw")) + 100000;
	enable("rising", value);
	event = events_next(events, PATIENCE);
	CHECK_TEXT(event.kind, "rising");
	/* The timestamp is within one period after the crossing, and before the reading's end. */
	CHECK_RANGE(clock_error(value, event.timestamp, 1000000), -10100, 100);
	CHECK_RANGE(now_ns() - event.timestamp, row->on_bus ? 3 * MS : 128 * US, INT64_MAX);
}

TEST_EACH(a_limit_that_is_reached_already_says_so_once, drivers)
{
	start(row);
	enable("rising", 400);
	expect("rising");
	enable("rising", 400);
	expect("");
	enable("rising", 450);
	expect("rising");
}

TEST_EACH(a_failed_reading_is_a_loss_and_no_crossing, drivers)
{
	const char *cut = row->on_bus ? "power=0" : "high-from=0";
	const char *mend = row->on_bus ? "power=1" : "heal";

	start(row);
	enable("rising", 1000);
	enable("falling", 100);
	tell(cut);
	expect("lost");
	tell(mend);
	expect("back");

	tell(cut);
	expect("lost");
	move(2000, "");
	PUT(limit("rising_en"), "0");
	PUT(limit("falling_en"), "0");
	enable("rising", 1000);
	expect("lost");
	tell(mend);
	expect("back rising");
}

TEST_EACH(a_flapping_signal_leaves_room_for_a_crossing, drivers)
{
	const char *last = "";
	int crossings = 0;

	start(row);
	enable("rising", 1000);
	for (int i = 0; i < 12; i++) {
		tell(row->on_bus ? "off-tape" : "high-from=0");
		CHECK_FILE(file("raw"), "EIO");
		tell(row->on_bus ? "off-tape=0" : "heal");
		CHECK_FILE(file("raw"), "500");
	}
	tell("position=2000");
	CHECK_FILE(file("raw"), "2000");

	for (struct event event; strcmp((event = events_next(events, 0)).kind, "none");) {
		if (!strcmp(event.kind, "rising")) {
			CHECK_TEXT(last, "back");
			crossings++;
		}
		last = event.kind;
	}
	CHECK_EQ(crossings, 1);

	/* A position that keeps coming and going is reported as back only after a steady second. */
	tell(row->on_bus ? "off-tape" : "high-from=0");
	expect("lost");
	tell(row->on_bus ? "off-tape=0" : "heal");
	CHECK_TEXT(events_next(events, 500 * MS).kind, "none");
	expect("back");
}

/* Read an open file, so that poll() waits for its next change. */
static const char *reread(int fd)
{
	char value[32] = "";

	CHECK(pread(fd, value, sizeof(value) - 1, 0) > 0);

	return text("%s", strtok(value, "\n"));
}

static bool changes(int fd, s64 timeout_ns)
{
	return poll(&(struct pollfd){ fd, POLLPRI }, 1, timeout_ns / MS);
}

TEST_EACH(the_state_files_wake_every_poller_and_miss_no_crossing, drivers)
{
	int states[2], count;

	start(row);
	CHECK_FILE(file("limit"), "none");
	enable("rising", 1000);
	enable("falling", 100);
	CHECK_FILE(file("raw"), "500");
	count = open(text("%s/%s", device_path(), file("limit_count")), O_RDONLY);
	CHECK_TEXT(reread(count), "0");
	for (int i = 0; i < 2; i++) {
		states[i] = open(text("%s/%s", device_path(), file("limit")), O_RDONLY);
		CHECK_TEXT(reread(states[i]), "none");
	}
	CHECK(!changes(states[0], QUIET));

	tell("position=1000");
	for (int i = 0; i < 2; i++) {
		CHECK(changes(states[i], PATIENCE));
		CHECK_TEXT(reread(states[i]), "rising");
	}
	CHECK(changes(count, 0));

	/* Make more crossings than the queue of events holds. */
	for (int i = 0; i < 20; i++) {
		tell(i % 2 ? "position=1000" : "position=100");
		get(file("raw"));
		CHECK_FILE(file("limit"), i % 2 ? "rising" : "falling");
	}
	CHECK_TEXT(reread(count), "21");

	reread(states[0]);
	tell(row->on_bus ? "power=0" : "high-from=0");
	CHECK(changes(states[0], PATIENCE));
	CHECK_TEXT(reread(states[0]), "unknown");
	CHECK(!changes(count, 0));

	PUT(limit("rising_en"), "0");
	PUT(limit("falling_en"), "0");
	CHECK(changes(states[0], 0));
	CHECK_TEXT(reread(states[0]), "none");
}

TEST_EACH(with_none_enabled_the_wire_is_idle, drivers)
{
	s64 before;

	start(row);
	PUT(limit("rising_value"), "400");
	before = requests();
	expect("");
	CHECK_EQ(requests(), before);

	enable("rising", 1000);
	expect("");
	PUT(limit("rising_en"), "0");
	CHECK_RANGE(requests(), before + 3, INT32_MAX);
	before = requests();
	expect("");
	CHECK_EQ(requests(), before);
}

TEST_EACH(they_last_through_a_stream_and_leave_its_beat_alone, drivers)
{
	s64 first;

	start(row);
	enable("rising", 1000);
	stream_start(&stream, NULL, 1);
	stream_fresh(&stream);
	stream_next(&stream);
	first = stream.timestamp;
	move(2000, "rising");
	enable("falling", 100);
	PUT(limit("rising_en"), "0");
	stream_fresh(&stream);
	CHECK_EQ(stream.values[0], 2000);
	CHECK_RANGE((stream.timestamp - first + MS) % (10 * MS), 0, 2 * MS);

	stream_stop(&stream);
	move(0, "falling");
}

TEST_EACH(they_need_no_trigger_to_fire, drivers)
{
	try_plug("trigger");
	start(row);
	PUT("trigger/current_trigger", "siko-rig");
	stream_start(&stream, NULL, 1);
	enable("rising", 1000);
	move(2000, "rising");

	/* The readings that were taken for the limit did not go into the buffer. */
	CHECK_FILE("buffer/data_available", "0");
	PUT("/sys/devices/platform/trigger/period_ns", "0");
	stream_next(&stream);
	CHECK_EQ(stream.values[0], 2000);
}

TEST(an_axis_outside_the_stream_is_watched_too)
{
	axis = &axes[1];
	add_three();
	plug("three");
	events = events_open();
	stream_start(&stream, "distance8", 1);
	enable("falling", 100);
	move(0, "falling");
	stream_fresh(&stream);
	CHECK_EQ(stream.values[0], 8000);

	stream_stop(&stream);
	PUT(limit("falling_en"), "0");
	for (int address = 7; address <= 9; address++)
		CHECK_EQ(line_state(text("%d.frozen", address)), 0);
}

TEST(a_limit_is_in_calibrated_counts)
{
	start(&(struct axis){ "msa510-required", "distance0", 0, "" });
	enable("rising", 400);
	expect("lost");
	PUT("in_distance0_calibration_value", "300");
	PUT("in_distance0_calibrate", "1");
	expect("back");
	move(600, "rising");
}

TEST(a_limit_may_need_more_than_32_bits)
{
	start(&(struct axis){ "resolute-36", "distance0", 0, "biss bits=36" });
	enable("rising", 5000000000);
	CHECK_FILE(limit("rising_value"), "5000000000");
	tell("position=4999999999");
	expect("");
	tell("position=5000000000");
	expect("rising");

	CHECK_TEXT(try_put(limit("rising_value"), "1.5"), "EINVAL");
	CHECK_TEXT(try_put(limit("rising_value"), "4503599627370497"), "ERANGE");
	CHECK_TEXT(try_put(limit("rising_hysteresis"), "-1"), "ERANGE");
}

TEST(a_count_keeps_its_meaning_while_a_limit_is_enabled)
{
	start(&(struct axis){ "msa510", "distance7", 7, "msa510-1@7", true });
	enable("rising", 1000);
	CHECK_TEXT(try_put("in_distance7_scale", "0.001"), "EBUSY");
	PUT(limit("rising_en"), "0");
	PUT("in_distance7_scale", "0.001");
}

TEST_EACH(they_last_through_a_suspend_and_end_with_the_device, drivers)
{
	start(row);
	enable("rising", 1000);
	PUT("/sys/class/rtc/rtc0/wakealarm", "+4");
	PUT("/sys/power/state", "freeze");
	move(2000, "rising");

	PUT(RIG "plug", "none");
	CHECK_EQ(system("! grep -qE '^(sikonetz3|ssi-encoder)/' /proc/[0-9]*/comm"), 0);
}
