// SPDX-License-Identifier: GPL-2.0-only
/* Reading an encoder's description from the firmware, and refusing one that cannot be. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/limits.h>

#include "../common/mistakes.h"
#include "../common/property.h"
#include "description.h"

#define DEFAULT_MONOFLOP_US	25
#define MAX_MONOFLOP_US		10000
#define MAX_STARTUP_MS		60000

/* A preset's frame is fixed, so these would only mislead. */
static const char * const ssi_generic_properties[] = {
	"position-bits", "leading-bits", "trailing-bits", "signed-position", "error-mask",
	"error-active-low-mask", "leading-error-mask", "leading-error-active-low-mask",
	"warning-mask", "warning-active-low-mask", "invalid-positions", "crc-polynomial",
	"crc-inverted", "crc-start", "resolution-divisor", "steps-per-revolution",
	"single-turn-bits", "revolutions", "refresh-on-read", "position-inverted",
	"skip-closing-check", NULL
};

static const char * const ssi_only_properties[] = {
	"parity", "double-read", "skip-frame-check", "skip-idle-check", "gray-covers-trailing-bits",
	NULL
};

static const char * const biss_only_properties[] = { "max-busy-clocks", NULL };

static void ssi_refuse_all(struct node_reader *node, const char * const *names,
			   const char *compatible)
{
	for (; *names; names++)
		node_refuse_if(node, node_has(node, *names), "%s is only for compatible \"%s\"",
			       *names, compatible);
}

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
static u64 ssi_parse_scale(struct node_reader *node, struct ssi_description *described)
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
	described->resolution_nm = nm;
	described->scale = steps ? fine_scale_of_turn(steps) : fine_scale_of_length(nm, divisor);

	return steps;
}

int ssi_describe(struct device *dev, struct ssi_description *described)
{
	struct node_reader node = { .dev = dev, .node = dev_fwnode(dev) };
	const struct ssi_model *model = device_get_match_data(dev);
	struct ssi_format *format = &described->format;
	bool excess;

	if (!model)
		return mistakes_refuse(dev, -ENODEV, "needs a firmware node\n");
	described->model = model;
	*format = model->format;

	if (model->biss || format->position_bits)
		ssi_refuse_all(&node, ssi_only_properties, "ssi-encoder");
	if (!model->biss)
		ssi_refuse_all(&node, biss_only_properties, "biss-c-encoder");
	if (format->position_bits)
		ssi_refuse_all(&node, ssi_generic_properties, "ssi-encoder");
	else
		ssi_parse_frame(&node, format, model->biss);

	excess = ssi_parse_code(&node, format);
	ssi_parse_rotation(&node, format, ssi_parse_scale(&node, described), excess);

	node_refuse_if(&node, node_has(&node, "preset-gpios") && !model->has_preset,
		       "preset-gpios: this model has no zeroing input");
	described->inverted = node_flag(&node, "invert-direction");
	described->needs_calibration = node_flag(&node, "calibration-required");
	described->refresh_on_read = node_flag(&node, "refresh-on-read");
	described->startup_ms = node_number(&node, "startup-time-ms", 0, MAX_STARTUP_MS, 0);
	described->monoflop_us = node_number(&node, "monoflop-time-us", 1, MAX_MONOFLOP_US,
					     DEFAULT_MONOFLOP_US);

	return node_finish(&node);
}
