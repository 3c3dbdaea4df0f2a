/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of one SSI or BiSS-C encoder. A position passes through these files in turn:
 *
 *   transfer.c   makes one SPI transfer, and times it
 *   capture.c    repeats transfers until a frame can be trusted
 *   reading.c    gives the encoder's own count, or a fault
 *   turns.c      counts on past the encoder's range, with count-turns
 *   position.c   applies the speed limit, correction table, direction, bias and wrap
 *   iio.c        hands the position to sysfs and to the sampler
 *
 * description.c reads the firmware node, and probe.c puts the parts together. In these files,
 * "the wire is locked" means that the caller holds the encoder's @lock.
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

/*
 * The 21 are: model; two files each for the warnings, sensor_raw, the scale and the correction;
 * nine for the other settings; calibrate; hardware_preset; and the entry that ends the list.
 */
#define SSI_ATTRIBUTES	(21 + AXIS_ATTRIBUTES + SAMPLER_ATTRIBUTES)

/**
 * struct ssi_encoder - private data of the IIO device
 * @described: what the firmware says
 * @preset: the GPIO for the encoder's zeroing input, or NULL
 * @preset_lock: held during a pulse on @preset
 * @sampler: decides when to scan, and fills the buffers
 * @practised: how many warm-up readings have been taken; the sampler's lock guards this
 * @attributes: the channel's sysfs files other than raw
 * @settings_lock: lets sysfs show the settings without holding up a scan. A change of @settings,
 *	@correction or @presetting holds both this lock and @lock. The order of locking is this
 *	lock, the sampler's lock, and then @lock
 * @settings: what the user has set
 * @correction: the table that @settings points to
 * @presetting: a pulse on @preset is under way, so the count may jump at any time
 * @lock: held for each reading; guards all below
 * @turns: with count-turns, the count including the whole ranges that have passed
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
