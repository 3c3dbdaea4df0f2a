// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <sys/prctl.h>

#include "encoder.h"

/* In counts a second. At this speed, an error of 10 counts is a timestamp error of 100 us. */
#define SPEED	100000

const struct spi_profile spi_profiles[SPI_PROFILES] = {
	{ "stalling", 95, true },
	{ "ideal", 100 },
	{ "bcm2835", 99 },
	{ "bcm2835aux", 99 },
	{ "mcspi", 98 },
	{ "stm32", 98 },
	{ "imx", 98 },
	{ "designware", 98 },
	{ "rockchip", 98 },
	{ "sun6i", 99 },
	{ "cadence", 95, true },
	{ "tegra", 98 },
	{ "gpio", 95, true },
	{ "late", 99 },
};

const struct encoder_kind encoder_kinds[ENCODER_KINDS] = {
	{ "msa510-ssi", "monoflop-us=20" },
	{ "aea111-ssi", "monoflop-us=20" },
	{ "plain-25", "bits=25 ring" },
	{ "biss-soak", "biss busy-spread=13" },
};

static s64 invalid_value(void)
{
	return strstr(get(text("scan_elements/%s", axis_file("type"))), "s64") ? INT64_MIN :
										 INVALID;
}

void check_reading(const char *raw, const char *fault)
{
	struct stream stream;
	s64 wanted = fault ? invalid_value() : atoll(raw);

	CHECK_FILE(axis_file("raw"), raw);
	CHECK_FILE(axis_file("fault"), fault ?: "none");

	stream_start(&stream, NULL, 2);
	stream_next(&stream);
	CHECK_EQ(stream.values[0], wanted);
	stream_stop(&stream);
}

static void check_limit(const char *direction, s64 counts, s64 beyond)
{
	char limit[64];

	snprintf(limit, sizeof(limit), "events/%s_%s", axis_file("thresh"), direction);
	PUT(text("%s_value", limit), text("%lld", beyond));
	PUT(text("%s_en", limit), "1");
	/* Reading raw waits for a new reading, which the limit then sees too. */
	get(axis_file("raw"));
	CHECK_FILE(axis_file("limit"), "none");
	PUT(text("%s_value", limit), text("%lld", counts));
	get(axis_file("raw"));
	CHECK_FILE(axis_file("limit"), direction);
	PUT(text("%s_en", limit), "0");
}

void check_position(s64 counts)
{
	char raw[24];

	snprintf(raw, sizeof(raw), "%lld", counts);
	check_reading(raw, NULL);
	check_limit("rising", counts, counts + 1);
	check_limit("falling", counts, counts - 1);
}

void calibrate_to(s64 counts)
{
	PUT(axis_file("calibration_value"), text("%lld", counts));
	PUT(axis_file("calibrate"), "1");
}

/*
 * With spi-gpio, only a frame's duration shows that the frame of a moving axis is whole. The
 * sanitizers make that duration vary, so fewer samples are valid.
 */
int least_good_percent(const struct spi_profile *profile)
{
	bool sanitized = !access("/sys/kernel/debug/kmemleak", F_OK);

	return sanitized && !strcmp(profile->name, "gpio") ? 40 : profile->good_percent;
}

void use_profile(const char *name)
{
	SPI("%s polled=0", name);
}

static int count_good(int count, const s64 *position)
{
	struct stream stream;
	s64 invalid = invalid_value();
	int good = 0;

	stream_start(&stream, NULL, 20);
	while (count--) {
		stream_next(&stream);
		if (stream.values[0] == invalid)
			continue;
		if (position)
			CHECK_EQ(stream.values[0], *position);
		else
			CHECK_RANGE(clock_error(stream.values[0], stream.timestamp, SPEED),
				    -10, 10);
		good++;
	}
	stream_stop(&stream);

	return good;
}

int count_good_at(s64 position, int count)
{
	ENCODER("clock=0 position=%lld", position);

	return count_good(count, &position);
}

int count_good_moving(int count)
{
	ENCODER("clock=%d", SPEED);

	return count_good(count, NULL);
}

void plug_beside_neighbour(const char *name, s64 period_ns)
{
	glob_t found;
	int fd;

	CHECK_EQ(system("modprobe spidev"), 0);
	plug(name);
	CHECK(!glob(text("/sys/devices/platform/%s/spi_master/*/*.1/spidev/*", name), 0, NULL,
		    &found));
	fd = open(text("/dev%s", strrchr(found.gl_pathv[0], '/')), O_WRONLY);
	CHECK_EQ(write(fd, "n", 1), 1);
	if (fork()) {
		close(fd);
		return;
	}

	/* Unplugging ends this process too. */
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	while (write(fd, "n", 1) == 1)
		sleep_ns(period_ns);
	_exit(0);
}
