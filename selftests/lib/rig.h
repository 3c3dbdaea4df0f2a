/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the guest tests in C share: controlling the emulated hardware of rig/module, and using the
 * drivers as a program would.
 *
 * A case usually sets up its sensors with LINE() or ENCODER(), and then calls plug() with the name
 * of a set-up, which is a node in rig/dts. The set-up's IIO device becomes the selected device, on
 * which the other functions work. The hardware is reset before each case.
 */
#ifndef RIG_H
#define RIG_H

#include <iio.h>
#include <stdint.h>
#include <sys/types.h>

#include "harness.h"

#define RIG		"/sys/kernel/debug/siko-rig/"
#define INVALID		INT32_MIN

/* The manuals' example, as wire() shows it: Q asks address 7 for its position, and R says 515. */
#define Q		">87 16 91"
#define R		"<07 16 03 02 00 10"

/*
 * Return a file's text without its last newline, or an errno's name such as "EIO". A relative @name
 * is a sysfs file of the selected device.
 */
const char *get(const char *name);
s64 number(const char *name);
/* Write @value to a file. Return "ok", or an errno's name. */
const char *try_put(const char *name, const char *value);
#define PUT(name, value)		CHECK_TEXT(try_put(name, value), "ok")
#define CHECK_FILE(name, wanted)	CHECK_TEXT(get(name), wanted)

/*
 * Send commands, separated by semicolons, to the first emulated bus or encoder. For the commands,
 * see sikosim(1), and line.c and encoder-files.c in rig/module.
 */
#define LINE(...)	PUT(RIG "line0", text(__VA_ARGS__))
#define ENCODER(...)	PUT(RIG "encoder", text(__VA_ARGS__))
/* Drive the trigger pin: "edge", "train COUNT PERIOD_NS", "chatter MS" or "stop". */
#define PIN(...)	PUT(RIG "pin", text(__VA_ARGS__))
/* Choose the profile of the SPI controllers that are plugged in from now on. */
#define SPI(...)	PUT(RIG "spi", text(__VA_ARGS__))
/* Return one number from the emulator's report, such as "requests" or "violations". */
s64 line_state(const char *key);
s64 encoder_state(const char *key);
s64 pin_state(const char *key);
/* Return the bytes on the first bus since the last call. ">" marks a request, and "<" a reply. */
const char *wire(void);

/*
 * Plug a set-up in, and select its IIO device. If there is no such device, try_plug() returns false
 * and plug() fails the case.
 */
bool try_plug(const char *node);
void plug(const char *node);
bool select_device(const char *parent);
/* Select the device that the line discipline makes once it has found sensors. */
void wait_for_search(void);
const char *device_path(void);
/* Return the name of an encoder's file: for "raw", in_distance0_raw or in_angl0_raw. */
const char *axis_file(const char *name);
/* Return the highest sampling_frequency that the selected device takes. */
const char *fastest_rate(void);
/* Return the selected device's name for its driver's files "bind" and "unbind". */
const char *bound_name(void);
/* Plug the encoder in behind spidev, and open the spidev device. */
int open_spidev(void);
/*
 * Add the sensors that the set-up "three" or "full" describes. Each sensor's position is 1000 times
 * its address.
 */
void add_three(void);
void add_sensors(int count);

/* Return how many lines of the kernel log contain @part, since the case began. */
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

/*
 * Stream the selected device through libiio, in blocks of @block scans. @channels is a list such as
 * "distance7 distance9", or NULL for all.
 */
void stream_start(struct stream *stream, const char *channels, int block);
void stream_next(struct stream *stream);
/* Skip to the first scan that was latched after this call. */
void stream_fresh(struct stream *stream);
void stream_stop(struct stream *stream);

/*
 * An axis with "clock=SPEED" is at SPEED counts times the seconds on the monotonic clock, so its
 * true position at any time is known. Return by how many counts @position differs from the true
 * position at @timestamp.
 */
s64 clock_error(s64 position, s64 timestamp, s64 speed);

#endif
