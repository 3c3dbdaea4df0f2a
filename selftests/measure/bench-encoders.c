// SPDX-License-Identifier: GPL-2.0-only
/* An encoder's rate on each controller, beside what a loop on spidev achieves. */

#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include "../lib/bench.h"
#include "../lib/encoder.h"

/*
 * The bytes that a loop reads for 24 bits of BiSS-C with up to 32 busy clocks, and their time
 * including the encoder's time-out
 */
#define BISS_BYTES	9
#define BISS_NS		(BISS_BYTES * 8000 + 25000)

static int port;

static s64 next_by_spidev(s64 *error)
{
	s64 latched;
	u32 code = 0;
	u8 bytes[4];

	sleep_ns(25 * US);
	latched = now_ns();
	CHECK_EQ(read(port, bytes, 4), 4);
	for (u32 gray = (bytes[0] & 0x7f) << 17 | bytes[1] << 9 | bytes[2] << 1 | bytes[3] >> 7;
	     gray; gray >>= 1)
		code ^= gray;
	*error = llabs(clock_error(code, latched, MHZ)) * US;

	return latched;
}

/* This loop only reads the bytes, and does not decode them. */
static s64 next_biss_by_spidev(s64 *error)
{
	u8 bytes[BISS_BYTES];

	sleep_ns(25 * US);
	*error = 0;
	CHECK_EQ(read(port, bytes, sizeof(bytes)), sizeof(bytes));

	return now_ns();
}

static void loop_by_hand(const char *encoder, enum load load)
{
	ENCODER("%s clock=%d", encoder, MHZ);
	port = open_spidev();
	CHECK_EQ(ioctl(port, SPI_IOC_WR_MODE, &(u8){ SPI_MODE_2 }), 0);
	start_load(load);
	become_real_time(50);
}

/* The driver first has to learn what the controller needs. */
static void measure_driver(int count, s64 limit_ns, enum load load)
{
	for (int i = 0; i < 512; i++)
		stream_next(&bench_stream);
	measure(next_scan, count, limit_ns, load);
}

static const struct {
	const char *name, *controller;
	enum load load;
} ideal_cases[] = {
	{ "interrupts", "polled=0" },
	{ "interrupts, busy", "polled=0", BUSY },
	{ "polling", "polled=1" },
};

TEST_EACH(driver_on_the_ideal_controller, ideal_cases)
{
	SPI("%s", row->controller);
	start_ssi(SSI_FLAT_OUT);
	start_load(row->load);
	measure_driver(4096, SSI_NS, row->load);
}

TEST_EACH(loop_on_the_ideal_controller, ideal_cases)
{
	SPI("%s", row->controller);
	loop_by_hand("", row->load);
	measure(next_by_spidev, 4096, SSI_NS, row->load);
}

TEST_EACH(ssi_driver, spi_profiles)
{
	SPI("%s", row->name);
	start_ssi(SSI_FLAT_OUT);
	measure_driver(2048, SSI_NS, IDLE);
}

TEST_EACH(ssi_loop, spi_profiles)
{
	SPI("%s", row->name);
	loop_by_hand("", IDLE);
	measure(next_by_spidev, 2048, SSI_NS, IDLE);
}

TEST_EACH(biss_driver, spi_profiles)
{
	SPI("%s", row->name);
	ENCODER("biss busy-spread=13 clock=%d", MHZ);
	plug("biss-soak");
	PUT("sampling_frequency", fastest_rate());
	stream_start(&bench_stream, NULL, 512);
	/* Fewer frames leave an error of several percent on a controller that stalls. */
	measure_driver(8192, BISS_NS, IDLE);
}

TEST_EACH(biss_loop, spi_profiles)
{
	SPI("%s", row->name);
	loop_by_hand("biss busy-spread=13", IDLE);
	measure(next_biss_by_spidev, 1024, BISS_NS, IDLE);
}

/* The frame then takes five sixths of each period, and the CPU polls for all that time. */
TEST(driver_at_250_khz_on_a_controller_that_polls)
{
	SPI("polled");
	ENCODER("clock=%d", MHZ);
	plug("msa510-ssi");
	PUT("sampling_frequency", fastest_rate());
	stream_start(&bench_stream, NULL, 256);
	measure_driver(1024, 153 * US, IDLE);
}
