/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One encoder. Data goes one way, and probe.c puts the parts together:
 *
 *   description.c -> transfer.c -> capture.c -> reading.c -> position.c -> iio.c
 */
#ifndef SSI_ENCODER_H
#define SSI_ENCODER_H

#include <linux/iio/iio.h>
#include <linux/mutex.h>
#include <linux/types.h>

#include "../common/fair-mutex.h"
#include "../common/sampler.h"
#include "../portable/calibration.h"
#include "reading.h"

/* scale, model, two for warnings, ten for the calibration, and the list's end */
#define SSI_ATTRIBUTES	(15 + AXIS_ATTRIBUTES + SAMPLER_ATTRIBUTES)

/**
 * struct ssi_encoder - private data of the IIO device
 * @described: what the firmware says
 * @preset: its zeroing input, or NULL
 * @preset_lock: held while that is driven
 * @sampler: calls for scans
 * @attributes: the position's further files
 * @settings_lock: lets sysfs show the settings without holding up a scan; a change
 *	of the next two takes this lock and then @lock
 * @calibration: direction, bias and wrap
 * @calibration_value: what calibrating makes the position
 * @lock: held for each reading; guards all below
 * @presetting: the position may step at any time
 * @reader: gives the encoder's own position
 */
struct ssi_encoder {
	struct ssi_description described;
	struct gpio_desc *preset;
	struct mutex preset_lock;	/* see above */
	struct sampler sampler;
	struct iio_chan_spec_ext_info attributes[SSI_ATTRIBUTES];

	struct mutex settings_lock;	/* see above */
	struct calibration calibration;
	s64 calibration_value;

	struct fair_mutex lock;
	bool presetting;
	struct ssi_reader reader;
};

/* position.c */
bool ssi_is_wide(const struct ssi_encoder *encoder);
s64 ssi_max_position(const struct ssi_encoder *encoder);
void ssi_init_calibration(struct ssi_encoder *encoder);
ktime_t ssi_read_sample(struct ssi_encoder *encoder, struct sample *sample);
void ssi_read_axis(struct axis *axis);
int ssi_calibrate(struct ssi_encoder *encoder);

/* preset.c */
int ssi_pulse_preset(struct ssi_encoder *encoder);

/* attributes.c */
void ssi_list_attributes(struct ssi_encoder *encoder);

/* iio.c */
int devm_ssi_register(struct device *dev, struct iio_dev *indio_dev, u64 shortest_ns);

#endif
