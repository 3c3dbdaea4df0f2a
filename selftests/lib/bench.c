// SPDX-License-Identifier: GPL-2.0-only
#include <sched.h>

#include "bench.h"

#define IDLE_TIME	".idle_sleeptime :"

struct stream bench_stream;
static s64 periods[MAX_SAMPLES], errors[MAX_SAMPLES];

s64 scan_ns(int sensors)
{
	return (s64)sensors * POLL_NS + (sensors > 1 ? FREEZE_NS : 0);
}

static int by_value(const void *a, const void *b)
{
	return (*(s64 *)a > *(s64 *)b) - (*(s64 *)a < *(s64 *)b);
}

double p99_us(s64 *values, int count)
{
	qsort(values, count, sizeof(*values), by_value);

	return values[count * 99 / 100] / 1e3;
}

/* Only /proc/timer_list gives the idle time finely enough. The newest kernels leave it out. */
static const char *idle_time(void)
{
	return strstr(get("/proc/timer_list"), IDLE_TIME);
}

/* With no busy process, all time that is not idle went into sampling and its interrupts. */
static s64 busy_ns(void)
{
	const char *idle = idle_time();

	return now_ns() - atoll(idle + strlen(IDLE_TIME));
}

static void spin(void)
{
	for (;;)
		;
}

static void tune_workers(int priority)
{
	static const char each[] =
		"grep -l ^kworker/u /proc/[0-9]*/comm | cut -d / -f 3 | xargs -n 1";

	CHECK_EQ(system(text("%s chrt -%c -p %d >/dev/null", each, priority ? 'f' : 'o', priority)),
		 0);
}

void start_load(enum load load)
{
	tune_workers(load == BUSY_TUNED ? 40 : 0);
	for (int i = 0; i < 4 && load != IDLE; i++)
		background(spin);
}

void become_real_time(int priority)
{
	CHECK_EQ(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ priority }), 0);
}

void measure(s64 (*next)(s64 *error), int count, s64 limit_ns, enum load load)
{
	bool with_cpu = load == IDLE && idle_time();
	s64 first, last, error, cpu, wall;
	int bad = 0;
	double rate;

	for (int i = 0; i < 16; i++)
		first = next(&error);
	cpu = with_cpu ? busy_ns() : 0;
	wall = now_ns();
	last = first;
	for (int i = 0; i < count; i++) {
		s64 now = next(&errors[i]);

		periods[i] = now - last;
		last = now;
		bad += errors[i] > MS;
	}
	rate = 1e9 * count / (last - first);
	if (with_cpu)
		cpu = (busy_ns() - cpu) * 1e9 / (now_ns() - wall) / rate;

	printf("# rate=%.2f/s of-limit=%.1f%% p99-period=%.0fus p99-timestamp-error=%.0fus", rate,
	       rate * limit_ns / 1e7, p99_us(periods, count), p99_us(errors, count));
	if (bad)
		printf(" wrong-or-invalid=%d", bad);
	if (with_cpu)
		printf(" cpu-per-sample=%.1fus cpu-left=%.0f%%", cpu / 1e3, 100 - cpu * rate / 1e7);
	printf("\n");
}

s64 next_scan(s64 *error)
{
	stream_next(&bench_stream);
	*error = bench_stream.values[0] == INVALID ? SECOND :
		 llabs(clock_error(bench_stream.values[0], bench_stream.timestamp, MHZ)) * US;

	return bench_stream.timestamp;
}

void stream_first_sensors(int sensors)
{
	char list[512] = "";

	for (int address = 1; address <= sensors; address++)
		sprintf(list + strlen(list), "distance%d ", address);
	stream_start(&bench_stream, list, sensors < 4 ? 16 : 4);
}

void add_clocks(int count)
{
	for (int address = 1; address <= count; address++)
		LINE("add msa111c@%d clock=%d", address, MHZ);
}

void start_bus(int sensors, const char *rate)
{
	add_clocks(31);
	plug("full");
	PUT("sampling_frequency", rate);
	stream_first_sensors(sensors);
}

void start_ssi(const char *rate)
{
	ENCODER("clock=%d", MHZ);
	plug("aea111-ssi");
	PUT("sampling_frequency", rate);
	stream_start(&bench_stream, NULL, 1024);
}
