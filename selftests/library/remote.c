// SPDX-License-Identifier: GPL-2.0-only
/* The library on a remote board. This board plays that part, through iiod on the loopback. */

#include <signal.h>
#include <sys/wait.h>

#include "../lib/library.h"

#define URI	"ip:127.0.0.1"

static void run_iiod(void)
{
	CHECK(freopen("/dev/null", "w", stdout) && freopen("/dev/null", "w", stderr));
	execlp("iiod", "iiod", NULL);
	FAIL("there is no iiod");
}

static pid_t start_iiod(void)
{
	pid_t iiod = background(run_iiod);

	/* Wait until iiod listens (state 0A) on port 30431 (76DF). */
	while (!strstr(get("/proc/net/tcp6"), ":76DF 00000000000000000000000000000000:0000 0A") &&
	       !strstr(get("/proc/net/tcp"), ":76DF 00000000:0000 0A"))
		sleep_ns(10 * MS);

	return iiod;
}

static void stop_iiod(pid_t iiod)
{
	kill(iiod, SIGKILL);
	waitpid(iiod, NULL, 0);
}

TEST(a_slow_stream_skips_scans_and_tells_faults)
{
	SCOPED_CONTEXT *context = siko_context_new(URI);
	struct siko_limits *limits;
	struct siko_stream *stream;
	pid_t iiod;
	s64 first;

	plug_machine();
	iiod = start_iiod();
	CHECK_EQ(siko_limits_open(find(context, "lift"), &limits), -EOPNOTSUPP);

	stream = open_stream(context, "lift", 20);
	next_reading(stream);
	first = siko_stream_time(stream);
	for (int i = 0; i < 10; i++)
		CHECK_EQ(micro(next_reading(stream)), 8000);
	CHECK_RANGE((siko_stream_time(stream) - first) / MS, 485, 515);
	CHECK_FILE("sampling_frequency", "100.000000");

	LINE("set 8 power=0");
	CHECK_TEXT(fault_of(skip_fault(stream, 0, "none")), "no-reply");
	siko_stream_close(stream);
	CHECK_HAS(get("current_timestamp_clock"), "realtime");
	stop_iiod(iiod);
}

TEST(a_calibration_gives_no_wrong_speed)
{
	SCOPED_CONTEXT *context = siko_context_new(URI);
	struct siko_stream *stream;
	int known = 0;
	double speed;
	pid_t iiod;

	plug("msa510-ssi");
	iiod = start_iiod();
	stream = open_stream(context, "table", 0);
	for (int i = 0; i < 1000; i++) {
		if (i == 225)
			PUT("in_distance0_calibbias", "50000");
		if (siko_reading_speed(next_reading(stream), &speed))
			CHECK(speed == 0 && ++known);
	}
	CHECK_RANGE(known, 300, 800);
	siko_stream_close(stream);
	stop_iiod(iiod);
}

TEST(a_stream_outlives_a_restart_of_iiod)
{
	SCOPED_CONTEXT *context = siko_context_new(URI);
	struct siko_stream *stream;
	pid_t iiod;

	plug_machine();
	iiod = start_iiod();
	stream = open_stream(context, "lift", 110);
	next_reading(stream);
	stop_iiod(iiod);
	CHECK_TEXT(fault_of(skip_fault(stream, 0, "none")), "gone");
	iiod = start_iiod();
	CHECK_EQ(micro(skip_fault(stream, 0, "gone")), 8000);
	siko_stream_close(stream);
	CHECK_FILE("sampling_frequency", "100.000000");
	stop_iiod(iiod);
}

TEST(a_late_reply_is_not_taken_for_the_next)
{
	SCOPED_CONTEXT *context = siko_context_new(URI);
	struct siko_axis *lift;
	char value[32];
	pid_t iiod;

	plug_machine();
	iiod = start_iiod();
	lift = find(context, "lift");
	/* The driver's three tries take longer than this time-out. */
	siko_context_set_timeout(context, 90);
	LINE("set 8 power=0");
	CHECK(siko_get(lift, "position", value, sizeof(value)));

	LINE("set 8 power=1");
	sleep_ns(SECOND);
	CHECK_EQ(siko_get(lift, "model", value, sizeof(value)), 0);
	CHECK_TEXT(value, "msa111c");
	CHECK_EQ(siko_get(lift, "position", value, sizeof(value)), 0);
	CHECK_TEXT(value, "8.000 mm");
	stop_iiod(iiod);
}

TEST(a_board_that_falls_silent_holds_up_no_wait)
{
	SCOPED_CONTEXT *context = siko_context_new(URI);
	struct siko_stream *stream;
	pid_t iiod;
	s64 start;

	plug_machine();
	iiod = start_iiod();
	siko_context_set_timeout(context, 2000);
	stream = open_stream(context, "lift", 0);
	next_reading(stream);

	kill(iiod, SIGSTOP);
	do {
		start = now_ns();
		siko_stream_next(stream, 100);
		CHECK_RANGE((now_ns() - start) / MS, 0, 900);
	} while (strcmp(fault_of(siko_stream_reading(stream, 0)), "gone"));

	kill(iiod, SIGCONT);
	CHECK_EQ(micro(skip_fault(stream, 0, "gone")), 8000);
	siko_stream_close(stream);
	stop_iiod(iiod);
}
