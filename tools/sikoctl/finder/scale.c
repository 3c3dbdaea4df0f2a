// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding an encoder's scale. A move by hand is never exact, so the measurement only serves to
 * choose among the scales that encoders usually have.
 */

#include <math.h>

#include "scale.h"

/* The user must know the travel to within this fraction. */
#define TOLERANCE	0.01
#define MM		1000000
#define INCH		25400000

struct choice {
	double tolerance;
	int fitting;
	struct encoder_scale scale;
};

static bool fits(struct choice *choice, double value)
{
	bool near = fabs(choice->scale.measured / value - 1) <= choice->tolerance;

	choice->fitting += near;

	return near;
}

static void offer_steps(struct choice *choice, u64 steps)
{
	if (fits(choice, steps))
		choice->scale.steps = steps;
}

static void offer_length(struct choice *choice, u32 nanometers, u32 divisor)
{
	if (!fits(choice, (double)nanometers / divisor))
		return;

	choice->scale.nanometers = nanometers % divisor ? nanometers : nanometers / divisor;
	choice->scale.divisor = nanometers % divisor ? divisor : 0;
}

static void offer_turns(struct choice *choice)
{
	static const u32 leads[] = { 100, 200, 250, 360, 400, 500, 720, 800, 1440 };

	for (int bits = 6; bits <= 48; bits++)
		offer_steps(choice, BIT_ULL(bits));
	for (u32 decade = 1; decade <= 10000; decade *= 10) {
		for (size_t i = 0; i < ARRAY_SIZE(leads); i++)
			offer_steps(choice, leads[i] * decade);
	}
}

static void offer_lengths(struct choice *choice)
{
	for (u32 decade = 1; decade <= 10 * MM; decade *= 10) {
		offer_length(choice, decade, 1);
		offer_length(choice, 2 * decade, 1);
		offer_length(choice, 5 * decade, 2);
		offer_length(choice, 4 * decade, 1);
		offer_length(choice, 5 * decade, 1);
	}
	/* Magnetic tapes divide a pole of 1 or 2 mm by a power of two. */
	for (int bits = 3; bits <= 16; bits++)
		offer_length(choice, MM, BIT(bits));
	offer_length(choice, 800000, 1);
	for (u32 parts = 1000; parts <= 10000; parts *= 10) {
		offer_length(choice, INCH, parts);
		offer_length(choice, INCH, 2 * parts);
	}
	offer_length(choice, INCH, 5000);
}

struct encoder_scale find_scale(struct travel travel, s64 counts, s64 blur)
{
	struct choice choice = { TOLERANCE + (double)blur / counts };

	if (travel.revolutions) {
		choice.scale.measured = counts / travel.revolutions;
		offer_turns(&choice);
	} else {
		choice.scale.measured = travel.nanometers / counts;
		offer_lengths(&choice);
	}

	/* Too coarse a measurement could pass an unusual scale off as a usual one. */
	if (choice.fitting != 1 || choice.tolerance > 2 * TOLERANCE)
		return (struct encoder_scale){ choice.scale.measured };

	return choice.scale;
}
