// SPDX-License-Identifier: GPL-2.0-only
/* What libsiko adds to a bare read(), and how several readers of one encoder fare. */

#include <fcntl.h>
#include <linux/iio/buffer.h>
#include <sys/ioctl.h>

#include "../lib/bench.h"
#include "../lib/library.h"

#define RATE		4000
#define SAMPLES		2000
#define READERS		4
/* Above the drivers' threads, as for a control loop */
#define PRIORITY	60

static s64 delays[SAMPLES];
static long allocations;

/* These wrappers replace the C library's functions, also in libsiko, and count the calls. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);

void *malloc(size_t size)
{
	allocations++;
	return __libc_malloc(size);
}

void *calloc(size_t count, size_t size)
{
	allocations++;
	return __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size)
{
	allocations++;
	return __libc_realloc(memory, size);
}

static const char *plug_encoder(void)
{
	ENCODER("clock=%d", MHZ);
	plug("aea111-ssi");
	PUT("sampling_frequency", text("%d", RATE));
	/* The driver first has to learn what the controller needs. */
	for (int i = 0; i < 256; i++)
		get("in_distance0_raw");

	return strdup(get("in_distance0_label"));
}

/* From the latch to the return of a blocking read() of buffer1 */
static double bare_delay(void)
{
	int device = open(text("/dev%s", strrchr(device_path(), '/')), O_RDONLY), buffer = 1;
	struct {
		s64 position, latched, counters, status;
	} record;

	CHECK_EQ(ioctl(device, IIO_BUFFER_GET_FD_IOCTL, &buffer), 0);
	close(device);
	PUT("buffer1/in_distance0_en", "1");
	PUT("buffer1/length", "1024");
	PUT("buffer1/status_en", "1");
	PUT("buffer1/enable", "1");
	for (int i = -16; i < SAMPLES; i++) {
		CHECK_EQ(read(buffer, &record, sizeof(record)), sizeof(record));
		delays[i < 0 ? 0 : i] = clock_ns(CLOCK_BOOTTIME) - record.latched;
	}
	PUT("buffer1/enable", "0");
	close(buffer);

	return p99_us(delays, SAMPLES);
}

static const struct {
	const char *name;
	enum load load;
} loads[] = { { "idle", IDLE }, { "busy", BUSY } };

TEST_EACH(from_the_latch_to_the_position, loads)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	const char *label = plug_encoder();
	SCOPED_STREAM *stream = NULL;
	double bare, library;
	long allocated;

	start_load(row->load);
	become_real_time(PRIORITY);
	bare = bare_delay();

	allocations = 0;
	stream = open_stream(context, label, 0);
	/* This proves that the counter sees the library's allocations. */
	CHECK(allocations);
	for (int i = 0; i < 16; i++)
		next_reading(stream);
	allocations = 0;
	for (int i = 0; i < SAMPLES; i++) {
		micro(next_reading(stream));
		delays[i] = clock_ns(CLOCK_BOOTTIME) - siko_stream_time(stream);
	}
	allocated = allocations;
	library = p99_us(delays, SAMPLES);

	printf("# p99: read=%.1fus library=%.1fus added=%.1fus; allocations=%ld in %d scans\n",
	       bare, library, library - bare, allocated, SAMPLES);
}

static const char *shared_label;

/* A lost or missed scan shows as a longer step in time. */
static void count_lost_scans(void)
{
	SCOPED_CONTEXT *context = siko_context_new(NULL);
	SCOPED_STREAM *stream = open_stream(context, shared_label, 0);
	int scans = 2 * RATE;
	s64 first;

	for (int i = 0; i < 16; i++)
		next_reading(stream);
	first = siko_stream_time(stream);
	for (int i = 0; i < scans; i++)
		micro(next_reading(stream));
	printf("# scans=%d lost=%lld\n", scans,
	       llround((double)(siko_stream_time(stream) - first) * RATE / SECOND) - scans);
}

TEST_EACH(four_readers_at_4_khz, loads)
{
	pid_t readers[READERS];

	shared_label = plug_encoder();
	start_load(row->load);
	for (int i = 0; i < READERS; i++)
		readers[i] = background(count_lost_scans);
	for (int i = 0; i < READERS; i++)
		finish(readers[i]);
}
