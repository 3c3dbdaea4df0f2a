/* SPDX-License-Identifier: GPL-2.0-only */
/* An encoder's SPI device: link.c sets it up, and transfer.c clocks frames out of it. */
#ifndef SSI_LINK_H
#define SSI_LINK_H

#include <linux/iio/iio.h>
#include <linux/ptp_clock_kernel.h>
#include <linux/spi/spi.h>

#include "../portable/judge.h"
#include "description.h"

/* The frames that one message can have, in their order */
enum ssi_slot_name {
	SSI_LEAD_IN,
	SSI_REFRESH,	/* makes an encoder with refresh-on-read take its position */
	SSI_WANTED,
	SSI_SLOTS,
};

/**
 * struct ssi_slot - one frame of a message
 * @transfer: reads the frame
 * @stamps: when the SPI core began and ended @transfer
 * @buffer: what @transfer read, each word in the CPU's byte order
 */
struct ssi_slot {
	struct spi_transfer transfer;
	struct ptp_system_timestamp stamps;
	union {
		u8 bytes[SSI_MAX_BYTES];
		u16 halves[SSI_MAX_BYTES / 2];
		u32 words[SSI_MAX_BYTES / 4];
	} buffer __aligned(IIO_DMA_MINALIGN);
};

/**
 * struct ssi_link - an encoder's connection to its SPI controller; callers serialise its use
 * @spi: the device
 * @described: the encoder's description
 * @wire: what the judge needs to know about the encoder and the controller
 * @hz: the clock, as the controller reports it
 * @ignores_delays: the controller leaves out the pauses within a message
 * @wake_ns: how long this CPU takes to wake from a sleep
 * @last_start: when the last frame began, on the boot-time clock
 * @last_end: when the last frame ended
 * @usual_transfer: reads the shortest frame into the slot %SSI_WANTED
 * @usual_message: a message with only @usual_transfer, which is built once to save time
 * @slots: the transfers of all other messages, and the receive buffers
 */
struct ssi_link {
	struct spi_device *spi;
	const struct ssi_description *described;
	struct ssi_wire wire;
	u32 hz;
	bool ignores_delays;
	int wake_ns;
	ktime_t last_start;
	ktime_t last_end;
	struct spi_transfer usual_transfer;
	struct spi_message usual_message;
	struct ssi_slot slots[SSI_SLOTS];
};

/* link.c */
int devm_ssi_link_init(struct ssi_link *link, struct spi_device *spi,
		       const struct ssi_description *described);
u32 ssi_least_hz(const struct ssi_link *link);
int ssi_check_clock(const struct ssi_link *link);

/* transfer.c */
int devm_ssi_transfer_init(struct ssi_link *link);
int ssi_transfer(struct ssi_link *link, const struct ssi_request *request, struct ssi_burst *burst);
int ssi_transfer_slowly(struct ssi_link *link, unsigned int len, u32 hz, struct ssi_burst *burst);

#endif
