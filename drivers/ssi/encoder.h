/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One encoder. Data goes one way, and probe.c puts the parts together:
 *
 *   description.c -> transfer.c -> capture.c -> reading.c -> turns.c -> position.c -> iio.c
 */
#ifndef SSI_ENCODER_H
#define SSI_ENCODER_H

#include <linux/iio/iio.h>
#include <linux/mutex.h>
#include <linux/types.h>

#include "../common/fair-mutex.h"
#include "../common/sampler.h"
#include "../portable/turn-counter.h"
#include "reading.h"
#include "settings.h"

/* model, two each for warnings, sensor_raw, scale and correction, eleven more, the list's end */
#define SSI_ATTRIBUTES	(21 + AXIS_ATTRIBUTES + SAMPLER_ATTRIBUTES)

/**
 * struct ssi_encoder - private data of the IIO device
 * @described: what the firmware says
 * @preset: its zeroing input, or NULL
 * @preset_lock: held while that is driven
 * @sampler: calls for scans
 * @practised: how many readings have warmed it up; the sampler's lock guards this
 * @attributes: the position's further files
 * @settings_lock: lets sysfs show the settings without holding up a scan; a change
 *	of the next three takes this lock and then @lock. The sampler's lock comes between them
 * @settings: what the user has set
 * @correction: the table that @settings points to
 * @presetting: the position may step at any time
 * @lock: held for each reading; guards all below
 * @turns: with count-turns, the position with the ranges that have passed
 * @reader: gives the encoder's own position
 */
struct ssi_encoder {
	struct ssi_description described;
	struct gpio_desc *preset;
	struct mutex preset_lock;	/* see above */
	struct sampler sampler;
	unsigned int practised;
	struct iio_chan_spec_ext_info attributes[SSI_ATTRIBUTES];

	struct mutex settings_lock;	/* see above */
	struct ssi_settings settings;
	struct correction correction;
	bool presetting;

	struct fair_mutex lock;
	struct turn_counter turns;
	struct ssi_reader reader;
};

static inline struct ssi_encoder *to_ssi_encoder(struct axis *axis)
{
	return container_of(axis, struct ssi_encoder, reader.axis);
}

/* turns.c */
void ssi_init_turns(struct ssi_encoder *encoder);
void ssi_count_turns(struct ssi_encoder *encoder, enum position_fault fault,
		     const struct timed_position *position);
void ssi_forget_turns(struct ssi_encoder *encoder, const char *cause);
bool ssi_can_follow(const struct ssi_encoder *encoder, u64 speed);
int ssi_set_speed_limit(struct ssi_encoder *encoder, u64 speed);

/* position.c */
int ssi_read_own_count(struct ssi_encoder *encoder, struct timed_position *position);
void ssi_report_position(struct ssi_encoder *encoder, const struct timed_position *position);
int ssi_take_reading(struct ssi_encoder *encoder, struct timed_position *position);
ktime_t ssi_read_sample(struct ssi_encoder *encoder, struct sample *sample);
void ssi_read_axis(struct axis *axis);

/* calibrate.c */
int ssi_calibrate(struct ssi_encoder *encoder);

/* preset.c */
int ssi_pulse_preset(struct ssi_encoder *encoder);

/* setting-files.c, scale-files.c and correction-files.c. Each returns the next free entry. */
struct iio_chan_spec_ext_info *ssi_add_setting_files(struct iio_chan_spec_ext_info *info,
						     const struct ssi_encoder *encoder);
struct iio_chan_spec_ext_info *ssi_add_scale_files(struct iio_chan_spec_ext_info *info);
struct iio_chan_spec_ext_info *ssi_add_correction_files(struct iio_chan_spec_ext_info *info,
							const struct ssi_encoder *encoder);
int ssi_read_scale(struct ssi_encoder *encoder, int *val, int *val2);

/* attributes.c */
void ssi_list_attributes(struct ssi_encoder *encoder);

/* iio.c */
int devm_ssi_register(struct device *dev, struct iio_dev *indio_dev, u64 shortest_ns);

#endif
