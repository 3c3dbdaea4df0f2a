/* SPDX-License-Identifier: GPL-2.0-only */
/* Turning frames into the encoder's own count, or into a fault. */
#ifndef SSI_READING_H
#define SSI_READING_H

#include "../common/axis.h"
#include "capture.h"

/**
 * struct ssi_reader - the state of one encoder's readings; callers serialise its use
 * @axis: fault, counters and speed limit
 * @warning: the last frame had a warning bit set
 * @line_was_dead: the data line was stuck at the last reading, so the encoder may have had no power
 * @started: the end of the encoder's start-up time, on the boot-time clock
 * @capture: gives the frames
 */
struct ssi_reader {
	struct axis axis;
	u32 warning;
	bool line_was_dead;
	ktime_t started;
	struct ssi_capture capture;
};

void ssi_power_came_on(struct ssi_reader *reader);
enum position_fault ssi_read_position(struct ssi_reader *reader, struct timed_position *position);

#endif
