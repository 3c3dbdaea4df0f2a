/* SPDX-License-Identifier: GPL-2.0-only */
/* One SSI encoder: properties.c describes it, spi.c reads it, iio.c serves it. */
#ifndef SSI_ENCODER_H
#define SSI_ENCODER_H

#include <linux/iio/iio.h>
#include <linux/mutex.h>
#include <linux/ptp_clock_kernel.h>
#include <linux/spi/spi.h>
#include <linux/types.h>

#include "../common/axis.h"
#include "../common/fair-mutex.h"
#include "../common/sampler.h"
#include "frame.h"

/* scale, model, seven for the calibration, hardware_preset, and the list's end */
#define SSI_ATTRIBUTES	(11 + AXIS_ATTRIBUTES + SAMPLER_ATTRIBUTES)

/**
 * struct ssi_model - what a compatible presets
 * @name: for the model attribute
 * @format: no position bits means that the firmware describes the frame
 * @resolution_nm: the factory's resolution
 * @min_hz: the slowest clock that its data sheet allows, or 0
 * @max_hz: the fastest, or 0
 * @has_preset: it has a zeroing input
 */
struct ssi_model {
	const char *name;
	struct ssi_format format;
	u32 resolution_nm;
	u32 min_hz;
	u32 max_hz;
	bool has_preset;
};

/**
 * struct ssi_encoder - private data of the IIO device
 * @spi: the device
 * @model: its presets
 * @format: its frame
 * @monoflop_us: least pause between frames
 * @resolution_nm: size of a count; 0 for a rotary encoder
 * @steps: counts in a turn; 0 for a linear encoder
 * @preset: its zeroing input, or NULL
 * @preset_lock: held while that is driven
 * @sampler: calls for scans
 * @channels: the position and the timestamp
 * @attributes: the position's further files
 * @lock: guards all below
 * @axis: fault, counters and speed limit
 * @presetting: the position may step at any time
 * @inverted: it counts down
 * @bias: added after that
 * @calibration_value: what calibrating makes the position
 * @last_frame: when the last transfer ended, on the boot-time clock
 * @clocked: there has been one
 * @transfer: one frame
 * @message: holds it
 * @stamps: when the SPI core began and ended it
 * @bytes: what it read
 */
struct ssi_encoder {
	struct spi_device *spi;
	const struct ssi_model *model;
	struct ssi_format format;
	u32 monoflop_us;
	u32 resolution_nm;
	u32 steps;
	struct gpio_desc *preset;
	struct mutex preset_lock;	/* see above */
	struct sampler sampler;
	struct iio_chan_spec channels[2];
	struct iio_chan_spec_ext_info attributes[SSI_ATTRIBUTES];

	struct fair_mutex lock;
	struct axis axis;
	bool presetting;
	bool inverted;
	s64 bias;
	s64 calibration_value;
	ktime_t last_frame;
	bool clocked;
	struct spi_transfer transfer;
	struct spi_message message;
	struct ptp_system_timestamp stamps;
	u8 bytes[SSI_MAX_BYTES] __aligned(IIO_DMA_MINALIGN);
};

/* properties.c */
int ssi_parse_properties(struct ssi_encoder *encoder);

/* spi.c; the encoder is locked */
int ssi_read_position(struct ssi_encoder *encoder, struct timed_position *position);

/* iio.c */
int devm_ssi_register(struct iio_dev *indio_dev, u64 shortest_ns);

#endif
