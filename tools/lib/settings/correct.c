// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../text/quote.h"
#include "change.h"
#include "correct.h"
#include "set.h"
#include "turn.h"

static int check_axis(const struct siko_axis *axis)
{
	if (attribute_exists(axis, NAME_CORRECTION))
		return 0;

	return context_fail(axis->context, -EINVAL, "%s (%s) takes no table: %s", axis->name,
			    axis->model, counts_turns(axis) ?
			    "it is multi-turn and has count-turns, so a count names no one place" :
			    "only the driver for SSI and BiSS-C encoders corrects positions");
}

static int load_sheet(const struct call *call, struct sheet *sheet)
{
	const char *problem = sheet_load(sheet, measurement_columns);

	if (problem)
		return context_fail(call->context, not_bad_input(sheet->error) ?: -EINVAL, "%s",
				    problem);

	return 0;
}

static int read_value(const struct siko_axis *axis, const char *name, char value[VALUE_SIZE])
{
	int ret = attribute_read(axis, name, value);

	return ret ? attribute_fail(axis, name, ret) : 0;
}

/* 0 if the axis has no such attribute */
static int read_integer(const struct siko_axis *axis, const char *name, s64 *number)
{
	char value[VALUE_SIZE] = "0";
	int ret = attribute_exists(axis, name) ? read_value(axis, name, value) : 0;

	*number = atoll(value);

	return ret;
}

/* Read every setting that is needed to convert a shown position back to the encoder's own count. */
static int describe_axis(const struct siko_axis *axis, struct measurements *measured)
{
	struct calibration *calibration = &measured->calibration;
	struct correction *table = &measured->table;
	char direction[VALUE_SIZE];
	s64 repeats = 0, is_automatic = 0;
	int ret;

	ret = change_read_scale(axis, &measured->scale) ?:
	      read_value(axis, NAME_COUNT_DIRECTION, direction) ?:
	      read_integer(axis, NAME_CALIBBIAS, &calibration->bias) ?:
	      read_integer(axis, "range", &calibration->range) ?:
	      read_integer(axis, NAME_RANGE_START, &calibration->range_start) ?:
	      read_integer(axis, NAME_RANGE_START_AUTO, &is_automatic) ?:
	      read_integer(axis, NAME_CORRECTION_REPEATS, &repeats);
	if (ret)
		return ret;
	ret = encoder_read_counts(axis, &table->first, &table->range);
	if (ret)
		return attribute_fail(axis, AVAILABLE(NAME_SENSOR_RAW), ret);

	table->repeats = repeats;
	calibration->inverted = !strcmp(direction, "down");
	measured->counts_turns = counts_turns(axis);
	/*
	 * A linear encoder has no attribute "range", and wraps only if the user has set
	 * range_start.
	 */
	if (!calibration->range && !measured->counts_turns && !is_automatic)
		calibration->range = table->range;

	return 0;
}

/* Format @counts with one more decimal than whole counts need. */
static const char *amount_text(struct pool *pool, struct scale scale, double counts)
{
	double parts = pow(10, scale_decimals(scale) + 1) * scale_apply(scale, 1);

	return format_amount(pool, scale, (double)llround(counts * parts) / parts);
}

static void report_table(const struct call *call, const struct siko_axis *axis,
			 const struct measurements *measured)
{
	const struct measurement *worst = measured->list;
	unsigned int count = measured->table.length;

	for (unsigned int i = 0; i < count; i++) {
		if (fabs(measured->list[i].error) > fabs(worst->error))
			worst = &measured->list[i];
	}
	call_report(call, "%s: the largest error (shown - true) of %u %s is %s, at %s", axis->name,
		    count, count == 1 ? "point" : "points",
		    amount_text(call->pool, measured->scale, worst->error),
		    amount_text(call->pool, measured->scale, worst->shown));
}

/* Give the table as its @text for sysfs. */
static int make_table(const struct call *call, const struct siko_axis *axis,
		      struct measurements *measured, char text[CORRECTION_TEXT_SIZE])
{
	const char *problem;
	int ret;

	if (is_uncalibrated(axis))
		return context_fail(call->context, -ENODATA,
				    "%s is not calibrated, so it shows no position to correct; calibrate it first",
				    axis->name);
	ret = describe_axis(axis, measured);
	if (ret)
		return ret;

	problem = measurements_convert(measured);
	if (problem)
		return context_fail(call->context, -EINVAL, "%s", problem);
	if (correction_format(&measured->table, text) < 0)
		return context_fail(call->context, -EINVAL,
				    "%s: with errors this large, the table does not fit its file in sysfs; use fewer points",
				    axis->name);

	return 0;
}

static int load_table(struct call *call, struct store *store, struct siko_axis *axis,
		      struct measurements *measured)
{
	char text[CORRECTION_TEXT_SIZE];
	bool had_table = has_correction(axis);
	int ret;

	ret = make_table(call, axis, measured, text) ?:
	      set_setting(call, store, axis, &settings[CORRECTION], text);
	if (ret)
		return ret;

	report_table(call, axis, measured);
	if (had_table)
		call_warn(call,
			  "%s: this replaces the old table, and takes shown for what the axis shows without any table; to measure anew, first run 'sikoctl correct %s off'",
			  axis->name, quote_shell(call->pool, axis->name));

	return 0;
}

int correct_axis(struct call *call, struct siko_axis *axis, const char *path,
		 struct measurements *measured)
{
	struct store file = { call }, *store = call->flags & SIKO_SAVE ? &file : NULL;
	SCOPED_LOCKS locks = { call };
	int ret = check_axis(axis);

	*measured = (struct measurements){ .sheet = { call->pool, path } };
	/* Read the file before taking the locks, because it may be a pipe that blocks. */
	if (!ret && path)
		ret = load_sheet(call, &measured->sheet);
	ret = ret ?: turn_take_axis(&locks, store, axis);
	if (ret)
		return ret;

	return path ? load_table(call, store, axis, measured) :
		      set_setting(call, store, axis, &settings[CORRECTION], CORRECTION_OFF);
}

int siko_correct(struct siko_axis *axis, const char *path, unsigned int flags)
{
	SCOPED_POOL pool = { };
	struct call call = { axis->context, &pool, flags };
	struct measurements measured;

	return call_end(&call, call_check_flags(&call, SIKO_SAVE | SIKO_FORCE) ?:
			select_axis(&call, axis) ?: correct_axis(&call, axis, path, &measured));
}
