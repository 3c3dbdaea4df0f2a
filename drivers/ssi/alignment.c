// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checking that the controller samples each bit at the right clock edge.
 *
 * A long cable, or a controller that samples late, shifts every frame in the same way. Comparing
 * one frame with the next cannot show such a shift. So a usual frame is compared with a frame
 * read at a slower clock, in SPI mode 2. A shift changes the number of ones that a frame begins
 * with.
 */

#include <linux/minmax.h>

#include "alignment.h"
#include "link.h"

/* The axis may move between two frames, so the majority of this many pairs decides. */
#define PAIRS		7
#define SLOW_DIVIDER	3
/* A difference of more bits than this comes from movement or from a pause, not from a shift. */
#define MAX_SHIFT	4

static int ssi_leading_ones(const u8 *bytes, unsigned int len)
{
	return bytes[0] & BIT(7) ? ssi_leading_run(bytes, len) : 0;
}

static int ssi_set_mode(struct spi_device *spi, u32 mode)
{
	if (spi->mode == mode)
		return 0;

	spi->mode = mode;

	return spi_setup(spi);
}

static int ssi_read_reference(struct ssi_link *link, unsigned int len, struct ssi_burst *burst)
{
	struct spi_device *spi = link->spi;
	u32 hz = max3(link->hz / SLOW_DIVIDER, ssi_least_hz(link), spi->controller->min_speed_hz);
	u32 mode = spi->mode;
	int ret, restored;

	ret = ssi_set_mode(spi, mode & ~SPI_CPHA) ?: ssi_transfer_slowly(link, len, hz, burst);
	restored = ssi_set_mode(spi, mode);

	return ret ?: restored;
}

/* Read one pair of frames, and return an &enum ssi_shift or an error. */
static int ssi_compare_pair(struct ssi_link *link, unsigned int len)
{
	struct ssi_request request = { .len = len, .long_pause = true, .lead_in = true };
	struct ssi_burst usual, slow;
	int ret, more_ones;

	ret = ssi_transfer(link, &request, &usual) ?: ssi_read_reference(link, len, &slow);
	if (ret)
		return ret;

	/* The slow frame was so slow that the encoder started over at each bit. */
	if (ssi_leading_ones(slow.bytes, len) == len * BITS_PER_BYTE &&
	    !ssi_is_one_level(usual.bytes, len))
		return SSI_SHIFT_UNKNOWN;

	more_ones = ssi_leading_ones(usual.bytes, len) - ssi_leading_ones(slow.bytes, len);
	if (!more_ones || abs(more_ones) > MAX_SHIFT || !ssi_leading_ones(slow.bytes, len))
		return SSI_NOT_SHIFTED;
	if (more_ones > 0)
		return SSI_DATA_LATE;

	/* If the controller did not really slow down, the "slow" frame may be the shifted one. */
	if (!link->wire.bit_banged && slow.took - usual.took < usual.took / 2)
		return SSI_SHIFT_UNKNOWN;

	return SSI_DATA_EARLY;
}

/* Return an &enum ssi_shift, or an error. A frame takes @len bytes. */
int ssi_find_shift(struct ssi_link *link, unsigned int len)
{
	unsigned int votes[SSI_SHIFTS] = { }, pair;
	int shift;

	for (pair = 0; pair < PAIRS; pair++) {
		shift = ssi_compare_pair(link, len);
		if (shift < 0 || ++votes[shift] > PAIRS / 2)
			return shift;
	}

	return SSI_NOT_SHIFTED;
}
