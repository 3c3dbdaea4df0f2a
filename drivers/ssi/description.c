// SPDX-License-Identifier: GPL-2.0-only
/* Reading an encoder's description from the firmware, and refusing an impossible description. */

#include <linux/device.h>

#include "../common/mistakes.h"
#include "../common/property.h"
#include "description.h"

#define DEFAULT_MONOFLOP_US	25
#define MAX_MONOFLOP_US		10000
#define MAX_STARTUP_MS		60000

/* These properties are refused for a model with a fixed frame, where they would only mislead. */
static const char * const ssi_generic_properties[] = {
	"position-bits", "leading-bits", "trailing-bits", "signed-position", "error-mask",
	"error-active-low-mask", "leading-error-mask", "leading-error-active-low-mask",
	"warning-mask", "warning-active-low-mask", "invalid-positions", "crc-polynomial",
	"crc-inverted", "crc-start", "resolution-divisor", "steps-per-revolution",
	"single-turn-bits", "revolutions", "refresh-on-read", "position-inverted",
	"skip-closing-check", "travel-per-revolution-nanometers", "gear-ratio", "count-turns", NULL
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

int ssi_describe(struct device *dev, struct ssi_description *described)
{
	struct node_reader node = { .dev = dev, .node = dev_fwnode(dev) };
	const struct ssi_model *model = device_get_match_data(dev);
	struct ssi_format *format = &described->format;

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

	ssi_parse_mechanics(&node, described, ssi_parse_code(&node, format));

	node_refuse_if(&node, node_has(&node, "preset-gpios") && !model->has_preset,
		       "preset-gpios: this model has no zeroing input");
	described->inverted = node_flag(&node, "invert-direction");
	described->needs_calibration = node_flag(&node, "calibration-required") ||
				       described->kind == SSI_COUNTS_TURNS;
	described->refresh_on_read = node_flag(&node, "refresh-on-read");
	described->startup_ms = node_number(&node, "startup-time-ms", 0, MAX_STARTUP_MS, 0);
	described->monoflop_us = node_number(&node, "monoflop-time-us", 1, MAX_MONOFLOP_US,
					     DEFAULT_MONOFLOP_US);

	return node_finish(&node);
}
