/* SPDX-License-Identifier: GPL-2.0-only */
/* Driving the rig's module, and using a driver as a user would. */
#ifndef RIG_H
#define RIG_H

#include <iio.h>
#include <stdint.h>
#include <sys/types.h>

#include "harness.h"

#define RIG		"/sys/kernel/debug/siko-rig/"
#define INVALID		INT32_MIN

/* The manuals' example: asking address 7 for its position, and the answer 515 */
#define Q		">87 16 91"
#define R		"<07 16 03 02 00 10"

/*
 * A file's text without its last newline, or an errno's name such as "EIO".
 * A relative name is one of the selected device's.
 */
const char *get(const char *name);
s64 number(const char *name);
/* "ok", or an errno's name */
const char *try_put(const char *name, const char *value);
#define PUT(name, value)		CHECK_TEXT(try_put(name, value), "ok")
#define CHECK_FILE(name, wanted)	CHECK_TEXT(get(name), wanted)

/* Commands for the emulated bus and encoder, separated by semicolons */
#define LINE(...)	PUT(RIG "line0", text(__VA_ARGS__))
#define ENCODER(...)	PUT(RIG "encoder", text(__VA_ARGS__))
/* "edge", "train COUNT PERIOD_NS", "chatter MS" or "stop" */
#define PIN(...)	PUT(RIG "pin", text(__VA_ARGS__))
/* The profile of the SPI controllers that are plugged in from now on */
#define SPI(...)	PUT(RIG "spi", text(__VA_ARGS__))
s64 line_state(const char *key);
s64 encoder_state(const char *key);
s64 pin_state(const char *key);
/* What has passed over the bus since the last call */
const char *wire(void);

/* Plug a set-up in, and select its IIO device if it makes one. */
bool try_plug(const char *node);
void plug(const char *node);
bool select_device(const char *parent);
/* Select the device that the line discipline makes once it has found sensors. */
void wait_for_search(void);
const char *device_path(void);
/* That of its files which belongs to an encoder's one axis */
const char *axis_file(const char *name);
/* The most that its sampling_frequency takes */
const char *fastest_rate(void);
/* The name by which the selected device's driver binds it */
const char *bound_name(void);
/* Plug the encoder in under spidev, and open that. */
int open_spidev(void);
/* The devices for the set-ups "three" and "full", each at 1000 times its address */
void add_three(void);
void add_sensors(int count);

/* How many kernel log lines since the case began hold @part */
int logged(const char *part);
/* Run @action in another process; finish() waits for it and checks that it passed. */
pid_t background(void (*action)(void));
void finish(pid_t child);

struct stream {
	struct iio_context *context;
	struct iio_buffer *buffer;
	struct iio_channel *channels[32];
	int count;
	int step, offsets[32];
	bool wide[32];
	/* The scan that stream_next() has read */
	s64 values[31];
	s64 timestamp;
	char *next;
};

/* @channels is a list such as "distance7 distance9", or NULL for all. */
void stream_start(struct stream *stream, const char *channels, int block);
void stream_next(struct stream *stream);
/* The first scan that was latched after this call */
void stream_fresh(struct stream *stream);
void stream_stop(struct stream *stream);

/* How far a position of an axis with "clock=SPEED" is from the truth at @timestamp */
s64 clock_error(s64 position, s64 timestamp, s64 speed);

#endif
