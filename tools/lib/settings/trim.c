// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <stdlib.h>

#include "../axis/attribute.h"
#include "../axis/encoder.h"
#include "../axis/reading.h"
#include "../text/number.h"
#include "change.h"
#include "encoder-scale.h"
#include "place.h"
#include "set.h"
#include "trim.h"
#include "turn.h"

/* The two places must be this many counts apart, so that one count is at most 0.1% of the scale. */
#define LEAST_COUNTS	1000
/* They must also be this many millimetres or degrees apart, so that the distance is measurable. */
#define LEAST_DISTANCE	1

/**
 * struct trim - two places of an axis; positions are in millimetres or degrees
 * @scale: the size of a count before the trim
 * @first: the true position of the calibrated place
 * @second: the true position of the place where the axis stands
 * @counts: from the first place to the second
 */
struct trim {
	struct scale scale;
	double first, second;
	s64 counts;
};

static int refuse(const struct siko_axis *axis, int error, const char *problem)
{
	return context_fail(axis->context, error, "%s is not trimmed: %s", axis->name, problem);
}

static int check_axis(const struct siko_axis *axis)
{
	if (axis->address)
		return refuse(axis, -EINVAL, "only an SSI or BiSS-C encoder can be trimmed");
	if (!scale_can_be_trimmed(axis))
		return refuse(axis, -ENOTSUP, "its driver is too old for that");
	if (axis->context->uri)
		return refuse(axis, -EREMOTE,
			      "only its own board knows where it was calibrated, so run sikoctl there");

	return 0;
}

static int find_places(const struct call *call, const struct siko_axis *axis, struct trim *trim)
{
	const char *doubt = is_uncalibrated(axis) ? "it is uncalibrated" : place_doubt(call, axis);
	s64 first = attribute_integer(axis, NAME_CALIBRATION_VALUE);
	struct siko_reading reading;
	int ret;

	if (doubt)
		return refuse(axis, -EINVAL,
			      pool_format(call->pool,
					  "%s; calibrate it at one known place, and then move it to another",
					  doubt));
	ret = reading_take(axis, &reading);
	if (ret)
		return refuse(axis, not_bad_input(ret), siko_fault_advice(reading.fault));

	trim->scale = reading.scale;
	trim->first = scale_apply(reading.scale, first);
	trim->counts = reading.counts - first;

	return 0;
}

static const char *show(struct pool *pool, const struct trim *trim, double position)
{
	const char *number = number_format(pool, scale_decimals(trim->scale), position);

	return pool_format(pool, "%s %s", number, scale_unit(trim->scale));
}

static const char *show_places(struct pool *pool, const struct trim *trim)
{
	return pool_format(pool,
			   "from the calibrated place at %s to this place at %s, it counts %s",
			   show(pool, trim, trim->first), show(pool, trim, trim->second),
			   format_counts(pool, trim->scale, trim->counts));
}

static bool has_wrapped(const struct siko_axis *axis, const struct trim *trim)
{
	double expected = (trim->second - trim->first) / trim->scale.step;
	s64 span = counts_turns(axis) ? 0 : encoder_span(axis);

	return fabs(fabs(trim->counts - expected) - span) < fmin(fabs(expected), span) / 10;
}

/*
 * Whether the second position was probably given in the wrong unit. If the first place is 0, that
 * mistake makes the scale wrong by a round factor, which encoder-scale.c recognises. Otherwise it
 * does not, so it is looked for here.
 */
static bool has_wrong_unit(const struct trim *trim)
{
	static const double factors[] = { 10, 25.4, 100, 1000 };
	double counted = scale_apply(trim->scale, trim->counts), shown = trim->first + counted;

	for (size_t i = 0; i < ARRAY_SIZE(factors) && trim->first; i++) {
		if (fmin(fabs(trim->second * factors[i] - shown),
			 fabs(trim->second / factors[i] - shown)) < fabs(counted) / 100)
			return true;
	}

	return false;
}

/* Return NULL with the @value for sysfs, or why these places give no scale. */
static const char *find_scale(struct pool *pool, const struct siko_axis *axis,
			      const struct trim *trim, const char **value)
{
	double least = fmax(LEAST_DISTANCE, LEAST_COUNTS * trim->scale.step);
	double counted = fabs(scale_apply(trim->scale, trim->counts));
	double distance = trim->second - trim->first;
	const char *problem;

	if (fabs(distance) < least && counted < least)
		return pool_format(pool, "the places are too close, and must be at least %s apart",
				   show(pool, trim, least));
	if (!distance)
		return "the position must be that of the second place, not of the calibrated one";
	if (llabs(trim->counts) < LEAST_COUNTS / 10)
		return "the encoder has hardly moved; move the axis there, or check the coupling";

	if (distance * trim->counts < 0)
		problem = "it counts the other way; check the sign, and count_direction";
	else
		problem = encoder_scale_from_step(pool, axis, distance / trim->counts, value);
	if (problem && has_wrapped(axis, trim))
		return "its position wraps between the two places; move the wrap with range_start";
	if (problem && has_wrong_unit(trim))
		return "that is over 10% off; probably the position has a wrong unit";

	return problem;
}

static int trim_axis(struct call *call, struct siko_axis *axis, double position)
{
	struct store file = { call }, *store = call->flags & SIKO_SAVE ? &file : NULL;
	struct trim trim = { .second = position };
	const char *problem, *value = NULL;
	struct pool *pool = call->pool;
	SCOPED_LOCKS locks = { call };
	struct scale scale;
	int ret;

	ret = turn_take_in_place(&locks, store, axis) ?: find_places(call, axis, &trim);
	if (ret)
		return ret;
	problem = find_scale(pool, axis, &trim, &value);
	if (problem)
		return refuse(axis, -ERANGE,
			      pool_format(pool, "%s; %s", show_places(pool, &trim), problem));

	call_report(call, "%s: %s", axis->name, show_places(pool, &trim));
	ret = set_setting(call, store, axis, &settings[SCALE], value) ?:
	      change_read_scale(axis, &scale);
	if (ret)
		return ret;
	call_report(call, "%s: scale %s -> %s (%s%s%%)", axis->name,
		    format_amount(pool, trim.scale, 1), format_amount(pool, scale, 1),
		    scale.step < trim.scale.step ? "" : "+",
		    number_format(pool, 4, (scale.step / trim.scale.step - 1) * 100));

	return 0;
}

int trim_as_typed(struct call *call, struct siko_axis *axis, const char *typed)
{
	int ret = check_axis(axis);
	const char *problem;
	double position;

	if (ret)
		return ret;

	/* As everywhere, 0 needs no unit. */
	problem = parse_measure(call->pool, typed, axis->dimension, 1, &position);
	if (!problem && position)
		problem = parse_quantity(call->pool, typed, axis->dimension, &position);

	return problem ? change_refuse(call, axis, "position", typed, problem) :
			 trim_axis(call, axis, position);
}

int siko_trim(struct siko_axis *axis, double position, unsigned int flags)
{
	SCOPED_POOL pool = { };
	struct call call = { axis->context, &pool, flags };
	int ret;

	ret = call_check_flags(&call, SIKO_SAVE | SIKO_FORCE) ?: select_axis(&call, axis) ?:
	      check_axis(axis);
	position *= display_units_per_si_unit(axis->dimension);
	if (!ret && !isfinite(position))
		ret = refuse(axis, -EINVAL, "that position is not a number");

	return call_end(&call, ret ?: trim_axis(&call, axis, position));
}
