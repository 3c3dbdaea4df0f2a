// SPDX-License-Identifier: GPL-2.0-only
/* The properties that say what a count is on the machine: resolution, turns, gear and pitch. */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "../common/property.h"
#include "../portable/arithmetic.h"
#include "description.h"

/* How many decimals of the scale sysfs shows if a turn has 2^32 counts or more */
#define FINE_TURN_DECIMALS	22

static void ssi_parse_rotation(struct node_reader *node, struct ssi_format *format, u64 steps,
			       bool excess)
{
	u32 revolutions = node_number(node, "revolutions", 1, U32_MAX, 0);
	u64 codes = BIT_ULL(format->position_bits), turns = revolutions;

	node_refuse_if(node, revolutions && !steps, "revolutions needs steps-per-revolution");
	node_refuse_if(node, excess && (!steps || format->sign),
		       "gray-excess needs steps-per-revolution, and no sign");
	node_refuse_if(node, steps > codes, "steps-per-revolution does not fit position-bits");
	if (!steps || node->error)
		return;

	/* By default, every bit that a turn does not need counts turns. */
	if (!turns)
		turns = excess ? 1 : codes >> fls64(steps - 1);
	node_refuse_if(node, turns > div64_u64(codes, steps),
		       "revolutions does not fit position-bits");
	format->range = steps * turns;

	if (excess) {
		node_refuse_if(node, format->range & 1,
			       "gray-excess needs an even number of steps");
		format->excess = (codes - format->range) / 2;
	}
}

/* Return the counts in a turn, or 0 for a linear encoder. */
static u64 ssi_parse_resolution(struct node_reader *node, struct ssi_description *described)
{
	u32 nm = node_number(node, "resolution-nanometers", 1, U32_MAX,
			     described->model->resolution_nm);
	u32 divisor = node_number(node, "resolution-divisor", 1, U32_MAX, 0);
	u32 turn_bits = node_number(node, "single-turn-bits", 1, described->format.position_bits,
				    0);
	u64 steps = node_number(node, "steps-per-revolution", 1, U32_MAX, 0);

	node_refuse_if(node, !!nm + !!steps + !!turn_bits != 1,
		       "give one of resolution-nanometers and steps-per-revolution, or single-turn-bits");
	node_refuse_if(node, divisor && !nm, "resolution-divisor needs resolution-nanometers");

	if (turn_bits)
		steps = BIT_ULL(turn_bits);
	described->kind = steps ? SSI_ROTARY : SSI_LINEAR;
	described->is_angle = steps;
	if (steps)
		described->size = count_size_of(TWO_PI_ATTO, 1, steps, steps > U32_MAX ?
						FINE_TURN_DECIMALS : ATTO_DECIMALS);
	else
		described->size = count_size_of((u64)nm * NANO, 1, divisor ?: 1,
						divisor ? ATTO_DECIMALS : NANO_DECIMALS);

	return steps;
}

static void ssi_parse_gear(struct node_reader *node, struct ssi_description *described, u64 steps)
{
	u32 travel_nm = node_number(node, "travel-per-revolution-nanometers", 1, U32_MAX, 0);
	u64 turn = travel_nm ? (u64)travel_nm * NANO : TWO_PI_ATTO, counts, unused;
	u32 ratio[2] = { 1, 1 };

	if (!node_cells(node, "gear-ratio", 2, 2, ratio) && !travel_nm)
		return;

	node_refuse_if(node, !steps, "%s needs steps-per-revolution or single-turn-bits",
		       travel_nm ? "travel-per-revolution-nanometers" : "gear-ratio");
	node_refuse_if(node, !ratio[0] || !ratio[1], "gear-ratio must have no 0");
	if (node->error)
		return;

	/* The encoder advances by this many counts while the axis turns ratio[1] times. */
	counts = multiply_divide(steps, ratio[0], 1, &unused);
	node_refuse_if(node, counts < ratio[1], "gear-ratio makes a count longer than a turn");
	node_refuse_if(node, counts > COUNT_SIZE_MAX_DIVISOR ||
		       !multiply_divide(turn, ratio[1], counts, &unused),
		       "the gear or pitch makes a count too small");
	if (node->error)
		return;

	described->kind = SSI_GEARED;
	described->is_angle = !travel_nm;
	described->size = count_size_of(turn, ratio[1], counts, COUNT_SIZE_ALL_DECIMALS);
}

static void ssi_find_own_counts(struct ssi_description *described)
{
	const struct ssi_format *format = &described->format;

	/* With a sign and a magnitude, two codes stand for 0. */
	described->range = format->range ?: BIT_ULL(format->position_bits) -
					    (format->sign == SSI_SIGN_MAGNITUDE);
	described->first = format->sign == SSI_UNSIGNED ? 0 : -(described->range / 2);
}

/* Call this after the frame has been parsed. @excess says that the code is Gray excess. */
void ssi_parse_mechanics(struct node_reader *node, struct ssi_description *described, bool excess)
{
	u64 steps = ssi_parse_resolution(node, described);

	ssi_parse_rotation(node, &described->format, steps, excess);
	ssi_parse_gear(node, described, steps);
	ssi_find_own_counts(described);
	described->single_turn = steps == described->range;

	if (node_flag(node, "count-turns")) {
		node_refuse_if(node, !steps,
			       "count-turns needs steps-per-revolution or single-turn-bits");
		described->kind = SSI_COUNTS_TURNS;
	}
}
