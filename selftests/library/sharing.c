// SPDX-License-Identifier: GPL-2.0-only
/* Several streams on one device. */

#include <dirent.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>

#include "../lib/library.h"

static const struct reader {
	const char *axis;
	double rate;
	s64 position;
} readers[] = {
	{ "saw-fence", 20, 70000 }, { "lift", 10, 8000 }, { "press", 5, 9000 },
	{ "lift", 20, 8000 },
};

static void *read_for_a_second(void *data)
{
	const struct reader *reader = data;
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = open_stream(context, reader->axis, reader->rate);
	s64 first;

	next_reading(stream);
	first = siko_stream_time(stream);
	for (int i = 0; i < reader->rate; i++)
		CHECK_EQ(micro(next_reading(stream)), reader->position);
	CHECK_RANGE((siko_stream_time(stream) - first) / MS, 850, 1150);
	CHECK_EQ(siko_stream_lost(stream), 0);

	return NULL;
}

TEST(four_threads_stream_a_bus_with_their_own_axes_and_rates)
{
	pthread_t threads[ARRAY_SIZE(readers)];

	plug_machine();
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++)
		CHECK(!pthread_create(&threads[i], NULL, read_for_a_second, (void *)&readers[i]));
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++)
		pthread_join(threads[i], NULL);
	CHECK_FILE("sampling_frequency", "100.000000");
}

TEST(the_eighth_stream_is_told_who_has_the_others)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_stream *streams[8];

	plug_machine();
	for (int i = 0; i < 7; i++)
		streams[i] = open_stream(context, "table", 10);
	CHECK_EQ(try_stream(context, "lift table", 0, &streams[7]), -EBUSY);
	CHECK_TEXT(siko_context_error(context),
		   text("all 7 buffers of iio:device0 are in use: sharing (process %d)", getpid()));

	siko_stream_close(streams[3]);
	streams[3] = open_stream(context, "table", 10);
	for (int i = 0; i < 7; i++) {
		CHECK_EQ(micro(next_reading(streams[i])), -120000);
		siko_stream_close(streams[i]);
	}
}

TEST(libiio_starts_beside_a_stream_and_is_named_when_it_is_in_the_way)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	struct siko_stream *late;
	struct stream libiio;

	plug_machine();
	/* stream_start() needs this clock, which cannot be set once a buffer is enabled. */
	PUT("current_timestamp_clock", "monotonic");
	stream = open_stream(context, "lift", 20);
	stream_start(&libiio, "distance9", 1);
	stream_next(&libiio);
	CHECK_EQ(libiio.values[0], 9000);
	for (int i = 0; i < 10; i++)
		CHECK_EQ(micro(next_reading(stream)), 8000);

	CHECK_EQ(try_stream(context, "lift", 0, &late), -EBUSY);
	CHECK_HAS(siko_context_error(context),
		  text("/dev/iio:device1 and keeps it open: sharing (process %d)", getpid()));
	stream_stop(&libiio);
}

static void stream_and_die(void)
{
	next_reading(open_stream(siko_context_new(NULL), "saw-fence press", 5));
	raise(SIGKILL);
}

TEST(the_buffer_of_a_killed_program_serves_the_next_at_once)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = NULL;
	int status;

	plug_machine();
	waitpid(background(stream_and_die), &status, 0);
	CHECK_EQ(WTERMSIG(status), SIGKILL);

	stream = open_stream(context, "lift", 0);
	for (int i = 0; i < 30; i++)
		CHECK_EQ(micro(next_reading(stream)), 8000);
}

static int count_descriptors(void)
{
	DIR *folder = opendir("/proc/self/fd");
	int count = 0;

	while (readdir(folder))
		count++;
	closedir(folder);

	return count;
}

TEST(a_closed_stream_leaves_nothing_behind)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	struct siko_stream *stream;
	int before;

	plug_machine();
	before = count_descriptors();
	stream = open_stream(context, "saw-fence table", 20);
	CHECK(siko_stream_fd(stream) >= 0);
	next_reading(stream);
	CHECK_TEXT(try_put("in_distance7_scale", "0.0001"), "EBUSY");
	siko_stream_close(stream);

	PUT("in_distance7_scale", "0.0001");
	CHECK_FILE("buffer1/status_en", "0");
	CHECK_EQ(count_descriptors(), before);
}
