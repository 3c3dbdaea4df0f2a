/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which axis each section of a settings file is for. */
#ifndef SIKO_MATCH_H
#define SIKO_MATCH_H

#include "store.h"

/**
 * struct match - a section's axis
 * @axis: the axis, or NULL
 * @problem: why the section cannot be used, or NULL
 * @moved: the axis is on another port than the section says
 * @rank: higher for a better fit, and 0 if no axis fits
 */
struct match {
	const struct siko_axis *axis;
	const char *problem;
	bool moved;
	int rank;
};

/* Match the store's sections with the axes of the last search. */
void match_sections(struct store *store);
/* Add an empty section for @axis. Return NULL if memory has run out. */
struct backup_section *match_new_section(struct store *store, const struct siko_axis *axis);

/* The section of @axis, or NULL */
struct backup_section *match_section_of(const struct store *store, const struct siko_axis *axis);
/* The match of a section that may be meant for @axis but cannot be used, or NULL */
const struct match *match_in_doubt(const struct store *store, const struct siko_axis *axis);
/* The section that has the sampling_frequency for the device of @axis, or NULL */
struct backup_section *match_rate_section(const struct store *store, const struct siko_axis *axis);

#endif
