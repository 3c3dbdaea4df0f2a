// SPDX-License-Identifier: GPL-2.0-only
/* The files for an encoder's table of measured errors. */

#include <linux/build_bug.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../portable/setting-names.h"
#include "encoder.h"

static_assert(CORRECTION_TEXT_SIZE <= PAGE_SIZE);

static ssize_t ssi_show_correction(struct iio_dev *indio_dev, uintptr_t private,
				   const struct iio_chan_spec *chan, char *buf)
{
	struct ssi_encoder *encoder = iio_priv(indio_dev);

	guard(mutex)(&encoder->settings_lock);
	return correction_format(&encoder->correction, buf);
}

/* @table is scratch space from the caller, because a table is too large for the stack. */
static int ssi_load_correction(struct ssi_encoder *encoder, struct correction *table,
			       const char *text)
{
	unsigned int unused;

	guard(mutex)(&encoder->settings_lock);
	*table = encoder->correction;
	if (correction_parse(table, text) || correction_check(table, &unused))
		return -EINVAL;

	guard(fair_mutex)(&encoder->lock);
	axis_revise(&encoder->reader.axis);
	encoder->correction = *table;

	return 0;
}

static ssize_t ssi_store_correction(struct iio_dev *indio_dev, uintptr_t private,
				    const struct iio_chan_spec *chan, const char *buf, size_t len)
{
	struct correction *table;
	int ret;

	table = kmalloc(sizeof(*table), GFP_KERNEL);
	if (!table)
		return -ENOMEM;

	ret = ssi_load_correction(iio_priv(indio_dev), table, buf);
	kfree(table);

	return ret ?: len;
}

struct iio_chan_spec_ext_info *ssi_add_correction_files(struct iio_chan_spec_ext_info *info,
							const struct ssi_encoder *encoder)
{
	bool repeats = encoder->correction.repeats;

	/*
	 * With counted turns, one count stands for many places on the machine. A table then
	 * makes sense only if it repeats with each turn.
	 */
	if (encoder->described.kind == SSI_COUNTS_TURNS && !repeats)
		return info;

	info = attribute_add(info, NAME_CORRECTION, NULL, ssi_show_correction,
			     ssi_store_correction);

	return attribute_add(info, NAME_CORRECTION_REPEATS, repeats ? "1" : "0",
			     attribute_show_text, NULL);
}
