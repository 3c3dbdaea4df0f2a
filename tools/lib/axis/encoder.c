// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdio.h>
#include <string.h>

#include "../../../drivers/portable/correction.h"
#include "../../../drivers/portable/setting-names.h"
#include "../text/number.h"
#include "attribute.h"
#include "encoder.h"

/* An axis that counts turns has 64-bit counts, but a double is exact only up to 2^53. */
#define MOST_COUNTED	((s64)BIT_ULL(53))

/* The constants of the FNV-1a hash */
#define HASH_START	0xcbf29ce484222325ULL
#define HASH_FACTOR	0x100000001b3ULL

static bool encoder_has(const struct siko_axis *axis, const char *name)
{
	return !axis->address && attribute_exists(axis, name);
}

bool is_geared(const struct siko_axis *axis)
{
	return encoder_has(axis, NAME_RANGE_START_AUTO) && encoder_has(axis, "range");
}

bool counts_turns(const struct siko_axis *axis)
{
	return !encoder_has(axis, NAME_RANGE_START) && encoder_has(axis, NAME_SENSOR_RAW);
}

bool scale_can_be_trimmed(const struct siko_axis *axis)
{
	return encoder_has(axis, NAME_NOMINAL_SCALE);
}

static bool is_other_than_nominal(const struct siko_axis *axis, const char *scale)
{
	char nominal[VALUE_SIZE];

	return !axis->address && !attribute_read(axis, NAME_NOMINAL_SCALE, nominal) &&
	       number_parse(scale) != number_parse(nominal);
}

bool is_trimmed(const struct siko_axis *axis)
{
	char scale[VALUE_SIZE];

	return !axis->address && !attribute_read(axis, NAME_SCALE, scale) &&
	       is_other_than_nominal(axis, scale);
}

bool has_correction(const struct siko_axis *axis)
{
	char start[VALUE_SIZE];

	/* A long table does not fit into the buffer, so a failed read counts as a table. */
	return encoder_has(axis, NAME_CORRECTION) &&
	       (attribute_read(axis, NAME_CORRECTION, start) || strcmp(start, CORRECTION_OFF));
}

bool has_placed_wrap(const struct siko_axis *axis)
{
	return encoder_has(axis, NAME_RANGE_START_AUTO) &&
	       !attribute_integer(axis, NAME_RANGE_START_AUTO);
}

int encoder_read_counts(const struct siko_axis *axis, s64 *first, s64 *span)
{
	char available[VALUE_SIZE];
	int ret = attribute_read(axis, AVAILABLE(NAME_SENSOR_RAW), available);
	s64 last;

	if (ret || sscanf(available, "[%lld 1 %lld]", first, &last) != 2)
		return ret ?: -EIO;
	*span = last - *first + 1;

	return 0;
}

s64 encoder_span(const struct siko_axis *axis)
{
	s64 first, span;

	return encoder_read_counts(axis, &first, &span) ? 0 : span;
}

int axis_read_reach(const struct siko_axis *axis, s64 *least, s64 *most)
{
	char direction[VALUE_SIZE];
	s64 first, span = attribute_integer(axis, "range");
	int ret;

	if (axis->address) {
		*least = span ? 0 : BUS_LEAST_COUNTS;
		*most = span ? span - 1 : BUS_MOST_COUNTS;
		return 0;
	}
	if (counts_turns(axis)) {
		*least = -MOST_COUNTED;
		*most = MOST_COUNTED;
		return 0;
	}

	ret = encoder_read_counts(axis, &first, &span) ?:
	      attribute_read(axis, NAME_COUNT_DIRECTION, direction);
	if (ret)
		return ret;

	/* A linear encoder wraps where its own count does, until the user places the wrap. */
	if (attribute_exists(axis, "range") || has_placed_wrap(axis))
		*least = attribute_integer(axis, NAME_RANGE_START);
	else
		*least = attribute_integer(axis, NAME_CALIBBIAS) +
			 (strcmp(direction, "down") ? first : -(first + span - 1));
	*most = *least + span - 1;

	return 0;
}

struct scale axis_scale(const struct siko_axis *axis, const char *value)
{
	struct scale scale = scale_from_iio(axis->dimension, number_parse(value));

	/* This runs for every reading, so read further attributes only if the step is not short. */
	scale.is_brief = !scale_is_short(scale) &&
			 (is_geared(axis) || counts_turns(axis) ||
			  is_other_than_nominal(axis, value));

	return scale;
}

int settings_fingerprint(const struct siko_axis *axis, const char * const *names,
			 u64 *fingerprint)
{
	char value[LONG_VALUE_SIZE];

	for (*fingerprint = HASH_START; *names; names++) {
		int ret;

		if (!attribute_exists(axis, *names))
			continue;
		ret = attribute_read_up_to(axis, *names, value, sizeof(value));
		/* iiod cannot pass a long table on, so all long tables hash as an empty value. */
		if (ret == -EFBIG)
			*value = 0;
		else if (ret)
			return ret;
		for (size_t i = 0, len = strlen(value); i <= len; i++)
			*fingerprint = (*fingerprint ^ (u8)value[i]) * HASH_FACTOR;
	}

	return 0;
}
