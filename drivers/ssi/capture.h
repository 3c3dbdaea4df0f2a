/* SPDX-License-Identifier: GPL-2.0-only */
/* Making the transfers that the judge (portable/judge.c) asks for, and logging advice. */
#ifndef SSI_CAPTURE_H
#define SSI_CAPTURE_H

#include "../common/axis.h"
#include "link.h"

/**
 * struct ssi_capture - the state for reading one encoder's frames; callers serialise its use
 * @axis: for counters and log lines
 * @warnings: the number of readings in which a frame had a warning bit set
 * @aligned: the check for a shift has passed since the data line was last stuck
 * @advised: a bit for each piece of advice that is in the log
 * @judge: decides what to read, and what to deliver
 * @link: the SPI device
 */
struct ssi_capture {
	struct axis *axis;
	u32 warnings;
	bool aligned;
	unsigned long advised;
	struct ssi_judge judge;
	struct ssi_link link;
};

int devm_ssi_capture_init(struct ssi_capture *capture, struct spi_device *spi,
			  const struct ssi_description *described, struct axis *axis);
const struct ssi_frame *ssi_capture(struct ssi_capture *capture);

#endif
