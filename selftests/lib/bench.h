/* SPDX-License-Identifier: GPL-2.0-only */
/* What the benchmarks share. They print figures, and fail only if they cannot measure. */
#ifndef BENCH_H
#define BENCH_H

#include "rig.h"

/* A speed of one count per microsecond. A position then tells when it was latched. */
#define MHZ		1000000
/* The time on the wire for reading one bus sensor, for a freeze, and for one SSI frame */
#define POLL_NS		4813500
#define FREEZE_NS	1562500
#define SSI_NS		57000
/* The rates in hertz that leave the wire no idle time */
#define BUS_FLAT_OUT	"207.749039"
#define SSI_FLAT_OUT	"17543.859649"
#define MAX_SAMPLES	20000

enum load { IDLE, BUSY, BUSY_TUNED };

extern struct stream bench_stream;

/* Return the time on the wire for one scan of that many sensors. */
s64 scan_ns(int sensors);
/* Return the 99th percentile of @values (in ns), in microseconds. This sorts @values. */
double p99_us(s64 *values, int count);
/*
 * Start four busy processes, unless @load is IDLE. BUSY_TUNED also gives the kernel's workers
 * real-time priority.
 */
void start_load(enum load load);
/* Give this process real-time @priority. The drivers' threads have priority 50. */
void become_real_time(int priority);

/*
 * Take @count samples, and print their rate, jitter and errors. @next takes one sample, returns its
 * timestamp, and sets @error to how far that timestamp is off, in ns. @limit_ns is the shortest
 * period that the wire allows.
 */
void measure(s64 (*next)(s64 *error), int count, s64 limit_ns, enum load load);
/* A @next for measure() that reads bench_stream */
s64 next_scan(s64 *error);

/* Add MSA111Cs at the addresses 1 to @count, each moving at the speed MHZ. */
void add_clocks(int count);
/* Start bench_stream on the first sensors of a full bus, or on an AEA111/1 at 1 MHz. */
void stream_first_sensors(int sensors);
void start_bus(int sensors, const char *rate);
void start_ssi(const char *rate);

#endif
