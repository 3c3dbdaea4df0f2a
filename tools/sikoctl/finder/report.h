/* SPDX-License-Identifier: GPL-2.0-only */
/* Printing what the scan of an encoder found: as text, as JSON or as a devicetree overlay. */
#ifndef SIKOCTL_FINDER_REPORT_H
#define SIKOCTL_FINDER_REPORT_H

#include <stdio.h>

#include "../pi/config-txt.h"
#include "infer.h"

/* The screw and the gear between a rotary encoder and its axis; 0 where there is no such part */
struct gearing {
	u32 pitch_nanometers;
	u32 encoder_turns, axis_turns;
};

struct encoder_place {
	const char *controller;		/* a label or a path */
	const char *label;		/* or NULL */
	const char *spidev_node;	/* or NULL */
	int chip_select;		/* or -1 */
	bool cs_high;
	u32 hz;
	struct gearing gearing;
	const struct pi_port *pi_port;	/* or NULL */
};

/* Return the name of the code, as the devicetree property output-code spells it. */
const char *encoder_code_name(const struct ssi_format *frame);
/* Print the facts, and then the doubts, with @margin before each line. */
void print_encoder_summary(FILE *file, const struct encoder_finding *found, const char *margin);
void print_encoder_json(FILE *file, const struct encoder_finding *found);
/*
 * Print the overlay, and add the same description to @config. A required value that the scan did
 * not find is printed as FILL_IN, which dtc refuses. @config is then incomplete: do not show it.
 */
void print_encoder_overlay(FILE *file, struct config_txt *config,
			   const struct encoder_finding *found, const struct encoder_place *place);

#endif
