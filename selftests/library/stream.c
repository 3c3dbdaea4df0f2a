// SPDX-License-Identifier: GPL-2.0-only
/* One stream: its readings, its speeds, its waits, and its gaps. */

#include <poll.h>
#include <signal.h>

#include "../lib/library.h"

/* In millionths of a metre a second, or INVALID */
static s64 speed_of(const struct siko_reading *reading)
{
	double speed;

	return siko_reading_speed(reading, &speed) ? llround(speed * 1000000) : INVALID;
}

TEST(a_scan_has_the_axes_in_the_order_given_and_from_one_instant)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;

	plug_machine();
	/* lift moves at 10 mm/s and table at 100 mm/s, so each position tells its latch time. */
	LINE("set 8 clock=10000");
	ENCODER("clock=10000");
	stream = open_stream(context, "table lift saw-fence lift", 0);
	CHECK_TEXT(fault_of(siko_stream_reading(stream, 0)), "no-scan");
	CHECK(!siko_stream_reading(stream, 4));

	next_reading(stream);
	for (int i = 0; i < 20; i++) {
		s64 table = micro(next_reading(stream));
		const struct siko_reading *lift = siko_stream_reading(stream, 1);

		CHECK_RANGE(table - 10 * micro(lift), -150, 150);
		CHECK_EQ(siko_reading_time(lift), siko_stream_time(stream));
		CHECK_EQ(micro(siko_stream_reading(stream, 2)), 70000);
		CHECK_EQ(micro(siko_stream_reading(stream, 3)), micro(lift));
	}
}

TEST(a_wide_encoder_keeps_its_upper_bits)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;

	ENCODER("biss bits=36 position=5000000000");
	plug("resolute-36");
	stream = open_stream(context, get("in_distance0_label"), 0);
	CHECK_EQ(micro(next_reading(stream)), 5000000);
}

TEST(a_fault_belongs_to_its_scan_however_late_that_is_read)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;

	plug_machine();
	stream = open_stream(context, "table", 100);
	next_reading(stream);
	ENCODER("high-from=0 for-frames=4");
	sleep_ns(200 * MS);
	CHECK_TEXT(fault_of(skip_fault(stream, 0, "none")), "line-high");
	CHECK_EQ(micro(skip_fault(stream, 0, "line-high")), -120000);
}

TEST(a_calibration_makes_the_speed_unknown_and_never_wrong)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	int unknown = 0;

	ENCODER("speed=10000");
	plug("msa510-ssi");
	stream = open_stream(context, "table", 100);
	CHECK_EQ(speed_of(next_reading(stream)), INVALID);
	while (speed_of(next_reading(stream)) == INVALID)
		;

	PUT("in_distance0_calibbias", "50000");
	for (int i = 0; i < 60; i++) {
		s64 speed = speed_of(next_reading(stream));

		if (speed == INVALID)
			unknown++;
		else
			CHECK_RANGE(speed, 99000, 101000);
	}
	/* The speed is unknown until its window, which is ten scans long, has filled. */
	CHECK_RANGE(unknown, 8, 12);
}

static void ignore(int signal)
{
}

TEST(a_wait_ends_at_its_time_out_or_at_a_signal)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	s64 start;

	plug_machine();
	stream = open_stream(context, "table", 0.1);
	next_reading(stream);
	CHECK_EQ(siko_stream_next(stream, 0), -ETIMEDOUT);
	CHECK_TEXT(fault_of(siko_stream_reading(stream, 0)), "no-scan");

	start = now_ns();
	CHECK_EQ(siko_stream_next(stream, 700), -ETIMEDOUT);
	CHECK_RANGE((now_ns() - start) / MS, 700, 900);

	signal(SIGALRM, ignore);
	ualarm(100000, 0);
	CHECK_EQ(siko_stream_next(stream, -1), -EINTR);
}

TEST(a_rate_that_the_device_lacks_is_refused)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_stream *stream;

	plug_machine();
	CHECK_EQ(try_stream(context, "table lift", 1000, &stream), -ERANGE);
	CHECK_TEXT(siko_context_error(context),
		   "lift: rate: out of the range 0.001 Hz to 207.749039 Hz");
	CHECK_EQ(try_stream(context, "lift", NAN, &stream), -ERANGE);
	CHECK(!stream);
}

/* One scan for each wake-up, as in an event loop */
static const struct siko_reading *poll_for_scan(struct siko_stream *stream, int *wakeups)
{
	struct pollfd readable = { siko_stream_fd(stream), POLLIN };

	do {
		CHECK_EQ(poll(&readable, 1, PATIENCE_MS), 1);
		++*wakeups;
	} while (siko_stream_next(stream, 0));

	return siko_stream_reading(stream, 0);
}

TEST(the_descriptor_shows_each_scan_also_through_a_replug)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	int wakeups = 0;

	plug_machine();
	stream = open_stream(context, "lift table", 50);
	/* Let scans pile up, so that the library gets them from the kernel in one read. */
	sleep_ns(500 * MS);
	for (int i = 0; i < 50; i++)
		CHECK_EQ(micro(poll_for_scan(stream, &wakeups)), 8000);
	CHECK_RANGE(wakeups, 50, 110);
	CHECK_RANGE((clock_ns(CLOCK_BOOTTIME) - siko_stream_time(stream)) / MS, 0, 90);

	PUT(RIG "plug", "none");
	while (strcmp(fault_of(poll_for_scan(stream, &wakeups)), "gone"))
		;
	plug("three");
	while (!strcmp(fault_of(poll_for_scan(stream, &wakeups)), "gone"))
		;
	for (int i = 0; i < 10; i++)
		CHECK_EQ(micro(poll_for_scan(stream, &wakeups)), 8000);
	CHECK_RANGE((clock_ns(CLOCK_BOOTTIME) - siko_stream_time(stream)) / MS, 0, 90);
}

TEST(scans_keep_their_rhythm_through_a_replug)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	const struct siko_reading *reading;
	s64 time;

	plug_machine();
	stream = open_stream(context, "saw-fence", 20);
	while (speed_of(next_reading(stream)) == INVALID)
		;
	PUT(RIG "plug", "none");
	CHECK_TEXT(fault_of(skip_fault(stream, 0, "none")), "gone");
	for (int i = 0; i < 5; i++) {
		time = siko_stream_time(stream);
		CHECK_TEXT(fault_of(next_reading(stream)), "gone");
		CHECK_EQ(siko_stream_time(stream) - time, 50 * MS);
		CHECK(siko_stream_time(stream) <= clock_ns(CLOCK_BOOTTIME));
	}

	/* The sensor comes back with another scale. */
	plug("three");
	PUT("in_distance7_scale", "0.0001");
	do {
		time = siko_stream_time(stream);
		reading = next_reading(stream);
		CHECK(siko_stream_time(stream) > time);
	} while (siko_reading_fault(reading));
	CHECK_EQ(micro(reading), 70000);
	CHECK_EQ(speed_of(reading), INVALID);
}

TEST(a_late_scan_does_not_get_the_scale_of_the_next_device)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	const struct siko_reading *reading;

	plug_machine();
	/* The first scans have no position, so the stream does not read the scale for them. */
	LINE("set 7 power=0");
	stream = open_stream(context, "saw-fence", 20);
	sleep_ns(100 * MS);
	LINE("set 7 power=1");
	sleep_ns(500 * MS);
	CHECK_TEXT(fault_of(next_reading(stream)), "no-reply");

	PUT(RIG "plug", "none");
	plug("three");
	PUT("in_distance7_scale", "0.0001");
	find(context, "saw-fence");
	do {
		reading = next_reading(stream);
	} while (siko_reading_fault(reading));
	CHECK_EQ(micro(reading), 70000);
}

TEST(a_gap_is_reported_even_if_it_is_over_by_then)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;

	plug_machine();
	stream = open_stream(context, "table", 0.1);
	next_reading(stream);
	rebind_table("unbind");
	rebind_table("bind");
	CHECK_TEXT(fault_of(next_reading(stream)), "gone");
	CHECK_EQ(micro(next_reading(stream)), -120000);
}

TEST(a_rebound_encoder_waits_for_its_calibration_while_the_bus_goes_on)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;

	plug_machine();
	select_device("msa510-ssi");
	PUT("in_distance0_calibbias", "13000");
	stream = open_stream(context, "lift table", 50);
	next_reading(stream);
	CHECK_EQ(micro(siko_stream_reading(stream, 1)), 10000);

	rebind_table("unbind");
	CHECK_TEXT(fault_of(skip_fault(stream, 1, "none")), "gone");
	CHECK_EQ(micro(siko_stream_reading(stream, 0)), 8000);
	rebind_table("bind");
	CHECK_TEXT(fault_of(skip_fault(stream, 1, "gone")), "uncalibrated");
	PUT("in_distance0_calibbias", "13000");
	CHECK_EQ(micro(skip_fault(stream, 1, "uncalibrated")), 10000);
}

TEST(a_trigger_that_never_fires_holds_up_no_other_device)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;

	plug_machine();
	try_plug("trigger");
	select_device("msa510-ssi");
	PUT("trigger/current_trigger", "siko-rig");
	stream = open_stream(context, "lift table", 0);
	for (int i = 0; i < 100; i++) {
		CHECK_EQ(micro(next_reading(stream)), 8000);
		CHECK_TEXT(fault_of(siko_stream_reading(stream, 1)), "no-scan");
	}
	CHECK_RANGE((clock_ns(CLOCK_BOOTTIME) - siko_stream_time(stream)) / MS, 0, 90);
}

TEST(a_tick_that_a_bus_misses_gives_no_scan_and_no_other_position)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;

	plug_machine();
	LINE("set 8 clock=10000");
	ENCODER("clock=10000");
	/* A scan of three sensors takes 16 ms, so the bus serves every other tick. */
	stream = open_stream(context, "table lift saw-fence press", 100);
	for (int i = 0; i < 10; i++) {
		s64 table = micro(next_reading(stream));

		CHECK_RANGE(table - 10 * micro(siko_stream_reading(stream, 1)), -30, 30);
		CHECK_RANGE(micro(next_reading(stream)) - table, 980, 1020);
		CHECK_TEXT(fault_of(siko_stream_reading(stream, 1)), "no-scan");
	}
}

TEST(each_edge_gives_one_scan_of_all_devices_on_the_pin)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	char trigger[16];

	add_three();
	ENCODER("position=42");
	plug("camera-x");
	plug("camera-bus");
	CHECK_EQ(siko_get(find(context, "x"), "trigger", trigger, sizeof(trigger)), 0);
	CHECK_TEXT(trigger, "pin");
	stream = open_stream(context, "x lift saw-fence press", 0);
	CHECK_EQ(siko_stream_next(stream, 700), -ETIMEDOUT);

	PUT(RIG "pin", "train 2 5000000");
	CHECK_EQ(micro(next_reading(stream)), 42);
	CHECK_EQ(micro(siko_stream_reading(stream, 1)), 8000);
	CHECK_EQ(micro(next_reading(stream)), 42);
	CHECK_TEXT(fault_of(siko_stream_reading(stream, 1)), "too-soon");
	CHECK_EQ(siko_stream_next(stream, 100), -ETIMEDOUT);

	CHECK_EQ(siko_set(find(context, "x"), "trigger", "clock", 0), -EBUSY);
	siko_stream_close(stream);
	CHECK_EQ(siko_set(find(context, "x"), "trigger", "clock", 0), 0);
	stream = open_stream(context, "x", 0);
	CHECK_EQ(micro(next_reading(stream)), 42);
}

TEST(an_encoder_that_comes_back_with_another_scale_is_read_with_that_scale)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;

	ENCODER("position=10000");
	plug("msa510-ssi");
	PUT("in_distance0_scale", "0.0000101");
	stream = open_stream(context, "table", 50);
	CHECK_EQ(micro(next_reading(stream)), 101000);
	CHECK_TEXT(try_put("in_distance0_scale", "0.0000102"), "EBUSY");

	/* Let scans pile up. They are read only after the encoder is back with another scale. */
	sleep_ns(100 * MS);
	rebind_table("unbind");
	rebind_table("bind");
	PUT("in_distance0_scale", "0.0000102");
	PUT("in_distance0_calibbias", "1000");
	while (!siko_reading_fault(next_reading(stream)))
		CHECK_EQ(micro(siko_stream_reading(stream, 0)), 101000);
	CHECK_EQ(micro(skip_fault(stream, 0, "gone")), 112200);
}

TEST(a_slow_reader_is_told_what_it_lost)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	const struct siko_reading *reading;
	s64 time;

	plug("msa510-ssi");
	stream = open_stream(context, "table", 250);
	sleep_ns(5 * SECOND);
	do {
		time = siko_stream_time(stream);
		reading = next_reading(stream);
	} while (!siko_stream_lost(stream));
	CHECK_RANGE(siko_stream_lost(stream) + 1 - (siko_stream_time(stream) - time) / (4 * MS),
		    -3, 1);
	CHECK_EQ(speed_of(reading), INVALID);
}
