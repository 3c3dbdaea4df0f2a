// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl record while the system clock is set, and the device's clock cannot be changed. */

#include <fcntl.h>
#include <linux/iio/events.h>
#include <math.h>
#include <sys/ioctl.h>

#include "../lib/rig.h"

#define ROWS	120

static void step_clock(s64 ns)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	now = to_timespec(now.tv_sec * SECOND + now.tv_nsec + ns);
	CHECK_EQ(clock_settime(CLOCK_REALTIME, &now), 0);
}

static void wait_for_events(void)
{
	int device = open(text("/dev%s", strrchr(device_path(), '/')), O_RDONLY), events;

	CHECK_EQ(ioctl(device, IIO_GET_EVENT_FD_IOCTL, &events), 0);
	close(device);
	CHECK_TEXT(try_put("current_timestamp_clock", "boottime"), "EBUSY");
}

TEST(setting_the_clock_bends_no_recording)
{
	static const s64 steps[] = { 3600 * SECOND, -86400 * SECOND, 25 * MS, -4 * MS };
	struct timespec start = { 1700000000 };
	double time, second, lift, table, first_lift = 0, first_second = 0;
	char line[128];
	FILE *csv;

	/* lift moves at 10 mm/s and table at 100 mm/s, so each position tells its latch time. */
	add_three();
	LINE("set 8 clock=10000");
	ENCODER("clock=10000");
	plug("msa510-ssi");
	plug("three");
	wait_for_events();

	CHECK_EQ(clock_settime(CLOCK_REALTIME, &start), 0);
	csv = popen(text("TZ=CET-1 sikoctl record -c %d --absolute-time lift table 2>/dev/null",
			 ROWS), "r");
	CHECK(csv && fgets(line, sizeof(line), csv));
	for (int row = 0; row < ROWS; row++) {
		CHECK(fgets(line, sizeof(line), csv));
		if (sscanf(line, "%lf,2023-11-14T23:13:%lf+01:00,%lf,%lf", &time, &second, &lift,
			   &table) != 4)
			FAIL("row %d is %s", row, line);
		if (!row) {
			first_lift = lift;
			first_second = second;
		}
		/* In microseconds */
		CHECK_RANGE(llround((time - (lift - first_lift) / 10) * 1000000), -300, 300);
		CHECK_RANGE(llround((lift / 10 - table / 100) * 1000000), -700, 700);
		CHECK_RANGE(llround((second - first_second - time) * 1000000), -2, 2);

		/* Set the clock in mid-block, so that the block has scans from before and after. */
		if (row % 25 == 4 && row / 25 < (int)ARRAY_SIZE(steps)) {
			sleep_ns(25 * MS);
			step_clock(steps[row / 25]);
		}
	}
	CHECK_EQ(pclose(csv), 0);
}
