/* SPDX-License-Identifier: GPL-2.0-only */
/* The census: a search of all addresses, for a bus whose sensors nobody has described. */
#ifndef SIKONETZ3_CENSUS_H
#define SIKONETZ3_CENSUS_H

#include "../portable/models.h"
#include "master.h"

/**
 * struct sikonetz3_census - a search of all addresses; it starts as all zeros
 * @address: the address that was asked last
 * @turns: how many addresses have had their turn since the last sensor was found
 * @found: a bit for each address that has a sensor
 * @garbled: a bit for each address whose replies could not be read
 * @count: how many sensors were found
 * @sensors: the descriptions of the sensors that were found
 */
struct sikonetz3_census {
	u8 address;
	unsigned int turns;
	unsigned long found;
	unsigned long garbled;
	unsigned int count;
	struct sikonetz3_description sensors[SIKONETZ3_MAX_ADDRESS];
};

bool sikonetz3_census_step(struct sikonetz3_census *census, struct sikonetz3_master *master);

#endif
