/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of libsiko share. A failed call fails the case, with the library's message. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <math.h>
#include <siko.h>

#include "rig.h"

/* Only a test that hangs waits this long. */
#define PATIENCE_MS	20000

#define SCOPED_CONTEXT	__attribute__((__cleanup__(free_context))) struct siko_context
#define SCOPED_STREAM	__attribute__((__cleanup__(close_stream))) struct siko_stream

static inline void free_context(struct siko_context **context)
{
	siko_context_free(*context);
}

static inline void close_stream(struct siko_stream **stream)
{
	siko_stream_close(*stream);
}

/*
 * Plug in the encoder "table" at -120 mm, and a bus with saw-fence at 70 mm, lift at 8 mm and press
 * at 9 mm. The bus becomes the selected device.
 */
static inline void plug_machine(void)
{
	add_three();
	ENCODER("position=-12000");
	plug("msa510-ssi");
	plug("three");
}

/* Unbind or bind the encoder labelled "table". @action is "unbind" or "bind". */
static inline void rebind_table(const char *action)
{
	static char name[32];

	if (!strcmp(action, "unbind")) {
		CHECK(select_device("msa510-ssi"));
		snprintf(name, sizeof(name), "%s", bound_name());
	}
	PUT(text("/sys/bus/spi/drivers/ssi-encoder/%s", action), name);
	select_device("msa510-ssi");
}

static inline struct siko_axis *find(struct siko_context *context, const char *name)
{
	struct siko_axis *axis;

	if (siko_find(context, name, &axis))
		FAIL("%s", siko_context_error(context));

	return axis;
}

/* @names lists the axes, separated by spaces. */
static inline int try_stream(struct siko_context *context, const char *names, double rate,
			     struct siko_stream **stream)
{
	struct siko_axis *axes[8];
	size_t count = 0;
	char name[32];

	for (int len; sscanf(names, "%31s%n", name, &len) == 1; names += len)
		axes[count++] = find(context, name);

	return siko_stream_open(axes, count, rate, stream);
}

static inline struct siko_stream *open_stream(struct siko_context *context, const char *names,
					      double rate)
{
	struct siko_stream *stream;

	if (try_stream(context, names, rate, &stream))
		FAIL("%s", siko_context_error(context));

	return stream;
}

/* Step to the next scan, and return its first reading. */
static inline const struct siko_reading *next_reading(struct siko_stream *stream)
{
	CHECK_EQ(siko_stream_next(stream, PATIENCE_MS), 0);

	return siko_stream_reading(stream, 0);
}

static inline const char *fault_of(const struct siko_reading *reading)
{
	return siko_reading_fault(reading) ?: "none";
}

/* The position in millionths of a metre or radian */
static inline s64 micro(const struct siko_reading *reading)
{
	double position;

	if (!siko_reading_position(reading, &position))
		FAIL("there is no position: %s", fault_of(reading));

	return llround(position * 1000000);
}

/* Read scans until the reading at @index has no @fault any more, and return that reading. */
static inline const struct siko_reading *skip_fault(struct siko_stream *stream, size_t index,
						    const char *fault)
{
	s64 deadline = now_ns() + PATIENCE_MS * MS;

	do {
		CHECK(now_ns() < deadline);
		next_reading(stream);
	} while (!strcmp(fault_of(siko_stream_reading(stream, index)), fault));

	return siko_stream_reading(stream, index);
}

#endif
