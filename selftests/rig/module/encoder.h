/* SPDX-License-Identifier: GPL-2.0-only */
/* The one emulated SSI encoder, as its pins show it. */
#ifndef RIG_ENCODER_H
#define RIG_ENCODER_H

#include <linux/types.h>

/**
 * struct rig_burst - one SPI transfer
 * @mode: SPI_CPOL and SPI_CPHA
 * @period_ns: of the clock
 * @start: when the first edge comes
 * @bytes: receives what the controller samples
 * @len: how many
 * @end: set to when the transfer is over
 * @polled: set if the controller is to spin until then
 */
struct rig_burst {
	u32 mode;
	u32 period_ns;
	s64 start;
	u8 *bytes;
	unsigned int len;
	s64 end;
	bool polled;
};

int rig_encoder_clock(struct rig_burst *burst);
void rig_encoder_set_supply(bool on);
bool rig_encoder_has_supply(void);
void rig_encoder_set_preset(bool high);

#endif
