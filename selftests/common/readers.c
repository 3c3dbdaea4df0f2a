// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programs that read sysfs must not slow a stream or a limit. The guest's clock counts
 * instructions, so the timings are the same in each run.
 */

#include <signal.h>
#include <sys/wait.h>

#include "../lib/events.h"

#define MHZ	1000000
#define CROWD	32

static const struct crowd {
	const char *name, *node, *streamed, *file;
	int seconds;
	const char *dead;	/* the address of a sensor without power */
} crowds[] = {
	{ "a streamed axis", "three", NULL, "in_distance8_raw", 1 },
	{ "an axis outside the stream", "three", "distance7 distance9", "in_distance8_raw", 3 },
	{ "a streamed dead sensor", "three", NULL, "in_distance8_raw", 2, "8" },
	{ "a dead sensor outside the stream", "three", "distance7", "in_distance8_raw", 5, "8" },
	{ "a dead sensor's status", "three", "distance7", "in_distance8_status", 5, "8" },
	{ "scale", "three", NULL, "in_distance7_scale", 1 },
	{ "identity", "three", NULL, "in_distance8_identity", 2 },
	{ "a setting", "three", NULL, "in_distance8_count_direction", 2 },
	{ "an encoder", "aea111-leisurely", NULL, "in_distance0_raw", 1 },
};

static const struct crowd drivers[] = { crowds[0], crowds[ARRAY_SIZE(crowds) - 1] };

static const struct crowd *crowd;
static struct stream stream;
static pid_t readers[CROWD];

/* Each axis moves a count a microsecond, so a position tells when it was latched. */
static void start(const struct crowd *row)
{
	crowd = row;
	add_three();
	for (int address = 7; address <= 9; address++)
		LINE("set %d clock=%d", address, MHZ);
	ENCODER("clock=%d", MHZ);
	plug(row->node);
	if (strcmp(row->node, "three"))
		PUT("sampling_frequency", "100");
	if (row->dead) {
		LINE("set %s power=0", row->dead);
		CHECK_FILE(text("in_distance%s_raw", row->dead), "ETIMEDOUT");
	}
}

static void read_once(void)
{
	s64 asked = now_ns();
	const char *value = get(crowd->file);

	if (crowd->dead)
		CHECK_TEXT(value, "ETIMEDOUT");
	else if (strstr(crowd->file, "_raw"))
		CHECK_RANGE(clock_error(atoll(value), asked, MHZ), 0, (now_ns() - asked) / US);
	else
		CHECK(*value != 'E');
}

static void read_for_ever(void)
{
	for (;;) {
		read_once();
		/* Reading scale never waits for the bus, and a busy loop is slow to emulate. */
		if (strstr(crowd->file, "scale"))
			sleep_ns(50 * MS);
	}
}

static void start_readers(void)
{
	for (int i = 0; i < CROWD; i++)
		readers[i] = background(read_for_ever);
}

/* A reader that has ended by itself got a wrong answer. */
static void stop_readers(void)
{
	int status;

	for (int i = 0; i < CROWD; i++)
		kill(readers[i], SIGKILL);
	for (int i = 0; i < CROWD; i++) {
		waitpid(readers[i], &status, 0);
		CHECK(WIFSIGNALED(status));
	}
}

static s64 time_of_scans(int count)
{
	s64 first;

	stream_fresh(&stream);
	first = stream.timestamp;
	while (count--)
		stream_next(&stream);

	return stream.timestamp - first;
}

TEST_EACH(a_stream_keeps_its_rate_beside_readers_of, crowds)
{
	/* The scans retry a dead sensor, and either measurement may include one more retry. */
	s64 alone, retry = row->dead && !row->streamed ? 45 * MS : 0;
	/* With the sanitizers, merely waking the readers takes a large part of the CPU. */
	int percent = access("/sys/kernel/debug/kmemleak", F_OK) ? 99 : 80;
	int scans;

	start(row);
	stream_start(&stream, row->streamed, 8);
	/* After these scans, the driver treats a dead sensor as absent. */
	time_of_scans(8);
	scans = row->seconds * SECOND * 8 / time_of_scans(8);
	alone = time_of_scans(scans);

	start_readers();
	CHECK_RANGE(time_of_scans(scans), 0, alone * 100 / percent + retry);
	stop_readers();
}

/* These readers use another axis, as their readings of the limit's own axis would trip it too. */
static const struct crowd neighbours[] = {
	{ "another axis", "three", NULL, "in_distance8_raw" },
	{ "identity", "three", NULL, "in_distance8_identity" },
};

TEST_EACH(an_event_is_at_most_a_scan_late_beside_readers_of, neighbours)
{
	int events;

	start(row);
	events = events_open();
	PUT("events/in_distance7_thresh_rising_value", "100000000");
	PUT("events/in_distance7_thresh_rising_en", "1");
	start_readers();

	for (int i = 0; i < 4; i++) {
		s64 value = -clock_error(0, now_ns(), MHZ) + 100000;
		struct event event;

		/* The position wraps at 24 bits, and would not reach the limit. */
		if (value >= 0x7f0000) {
			sleep_ns(200 * MS);
			continue;
		}
		PUT("events/in_distance7_thresh_rising_value", text("%lld", value));
		event = events_next(events, SECOND);
		CHECK_TEXT(event.kind, "rising");
		CHECK_RANGE(clock_error(value, event.timestamp, MHZ), -20000, 100);
	}
	stop_readers();
}

TEST_EACH(a_reader_does_not_wait_for_a_scan_that_is_far_off, drivers)
{
	s64 began;

	start(row);
	PUT("sampling_frequency", "0.01");
	stream_start(&stream, NULL, 1);
	stream_next(&stream);
	began = now_ns();
	for (int i = 0; i < 10; i++)
		read_once();
	CHECK_RANGE(now_ns() - began, 0, 300 * MS);
}

TEST(one_pass_over_the_settings_is_quick_on_a_full_wire)
{
	s64 began;

	start(&crowds[0]);
	stream_start(&stream, NULL, 1);
	began = now_ns();
	for (int address = 7; address <= 9; address++) {
		CHECK_FILE(text("in_distance%d_count_direction", address), "up");
		CHECK_FILE(text("in_distance%d_calibration_value", address), "0");
	}
	CHECK_RANGE(now_ns() - began, 0, 300 * MS);
}

static void read_until_it_is_gone(void)
{
	while (*get("in_distance8_identity") != 'E')
		;
}

TEST(waiting_readers_hold_up_neither_a_suspend_nor_an_unbind)
{
	s64 began;

	start(&crowds[0]);
	stream_start(&stream, NULL, 1);
	for (int i = 0; i < CROWD; i++)
		readers[i] = background(read_until_it_is_gone);
	sleep_ns(100 * MS);

	PUT("/sys/class/rtc/rtc0/wakealarm", "+4");
	PUT("/sys/power/state", "freeze");
	CHECK_EQ(waitpid(-1, NULL, WNOHANG), 0);

	began = now_ns();
	PUT("/sys/bus/serial/drivers/sikonetz3/unbind", bound_name());
	CHECK_RANGE(now_ns() - began, 0, SECOND);
	for (int i = 0; i < CROWD; i++)
		finish(readers[i]);
}
