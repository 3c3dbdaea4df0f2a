// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "../../lib/text/quote.h"
#include "../../lib/text/units.h"
#include "../cli/support.h"
#include "mechanics.h"

#define NANOMETERS_PER_MM	1000000
/* Each side of a gear's ratio may have six decimals. */
#define GEAR_PARTS		1000000

static u32 parse_pitch(const char *text)
{
	double millimeters = 0, nanometers;
	const char *problem = parse_quantity(forever, text, LENGTH, &millimeters);

	nanometers = round(millimeters * NANOMETERS_PER_MM);
	if (problem || nanometers < 1 || nanometers > UINT32_MAX)
		errx(EXIT_USAGE, "--pitch takes a length above 0 and up to 4.29 m, not '%s'%s%s",
		     printable(forever, text), problem ? ": " : "", problem ?: "");

	return nanometers;
}

/* In GEAR_PARTS of a turn, or 0 if @text is no number of turns */
static u64 parse_turns(const char *text)
{
	double turns, parts;
	const char *rest;

	if (parse_decimal(forever, text, &turns, &rest) || *rest || turns < 0 || turns > UINT32_MAX)
		return 0;
	parts = round(turns * GEAR_PARTS);

	return parts / GEAR_PARTS == turns ? parts : 0;
}

static u64 greatest_common_divisor(u64 a, u64 b)
{
	return b ? greatest_common_divisor(b, a % b) : a;
}

static void parse_gear(const char *text, struct gearing *gearing)
{
	const char *colon = strchrnul(text, ':');
	u64 encoder = parse_turns(format("%.*s", (int)(colon - text), text));
	u64 axis = *colon ? parse_turns(colon + 1) : 0;
	u64 divisor = greatest_common_divisor(encoder, axis);

	if (!encoder || !axis || encoder / divisor > UINT32_MAX || axis / divisor > UINT32_MAX)
		errx(EXIT_USAGE,
		     "--gear takes the encoder's turns and the axis's turns, as in 90:1 or 2.5:1, not '%s'",
		     printable(forever, text));

	gearing->encoder_turns = encoder / divisor;
	gearing->axis_turns = axis / divisor;
}

struct gearing parse_gearing(const char *pitch, const char *gear)
{
	struct gearing gearing = { pitch ? parse_pitch(pitch) : 0 };

	if (gear)
		parse_gear(gear, &gearing);

	return gearing;
}

struct travel parse_travel(const char *text, struct gearing gearing)
{
	struct travel travel = { };
	double value;

	if (!text)
		return travel;

	if (!parse_quantity(forever, text, LENGTH, &value))
		travel.nanometers = value * NANOMETERS_PER_MM;
	else if (!parse_quantity(forever, text, ANGLE, &value))
		travel.revolutions = value / 360;
	if (travel.nanometers <= 0 && travel.revolutions <= 0)
		errx(EXIT_USAGE,
		     "--travel takes a length or an angle above 0, as in 100mm or 1rev, not '%s'",
		     printable(forever, text));

	if (travel.nanometers && gearing.pitch_nanometers)
		travel = (struct travel){ 0, travel.nanometers / gearing.pitch_nanometers };
	if (travel.nanometers && gearing.axis_turns)
		errx(EXIT_USAGE, "with --gear, --travel takes an angle, or a length with --pitch");
	if (gearing.axis_turns)
		travel.revolutions *= (double)gearing.encoder_turns / gearing.axis_turns;

	return travel;
}
