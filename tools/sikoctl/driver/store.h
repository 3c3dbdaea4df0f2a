/* SPDX-License-Identifier: GPL-2.0-only */
/* A settings file on disk, and which axis each of its sections is for. */
#ifndef SIKOCTL_STORE_H
#define SIKOCTL_STORE_H

#include "../../lib/text/backup-file.h"
#include "axes.h"

struct match {
	const struct axis *axis;	/* or NULL */
	const char *problem;		/* why the section is not to be used for it */
	bool elsewhere;			/* the axis is on another port than it was */
	int rank;
};

struct store {
	const char *path;
	int error;		/* the errno, if the file cannot be read */
	u8 *bytes;
	size_t len;
	struct backup backup;
	struct match *matches;	/* by section */
	int matched;
};

/* Return NULL, or what is wrong; the store is then empty. "-" is standard input. */
const char *store_load(struct store *store, const char *path);
void store_match(struct store *store);
/* "FILE:LINE: " and the text */
__printf(3, 4) const char *store_problem(const struct store *store, int line, const char *text,
					 ...);
/* The section of @axis, or NULL */
struct backup_section *store_section(const struct store *store, const struct axis *axis);
/* A section that may be meant for @axis, but cannot be used; or NULL */
const struct match *store_doubt(const struct store *store, const struct axis *axis);
/* The section that has the rate of the device of @axis, or NULL */
struct backup_section *store_rate_section(const struct store *store, const struct axis *axis);
/* SETTINGS_FILE; exits with --uri, as that board's file is out of reach. */
const char *store_default_path(void);

#endif
