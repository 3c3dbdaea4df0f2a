/* SPDX-License-Identifier: GPL-2.0-only */
/* The models on a SIKONETZ3 bus, as scan and attach need them. */
#ifndef SIKOCTL_BUS_MODELS_H
#define SIKOCTL_BUS_MODELS_H

#include "units.h"

struct bus_model {
	const char *name;
	const char *compatible;
	const char *variant;
	u8 identifier;
	u8 answers;			/* a read that tells it from those below it, or 0 */
	const char *scale_property;	/* NULL where the driver knows the scale */
	enum dimension dimension;
};

/* The last takes any identifier; one without a name follows it. */
extern const struct bus_model bus_models[];

/* Parse the "ADDRESS=" that @text starts with, and step past it. Exits on failure. */
int parse_address(const char **text);

#endif
