/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The syntax of buses.conf, the file that describes buses. No I/O.
 *
 *   sikoctl-buses 1
 *   [PORT]
 *   reply-gap-us = N
 *   ADDRESS = MODEL, KEY=VALUE
 *   end
 *
 * Version 2 adds the key calibration-required.
 */
#ifndef SIKOCTL_BUS_FILE_H
#define SIKOCTL_BUS_FILE_H

#include "sensor-text.h"

struct bus {
	const char *port;
	u32 reply_gap_us;
	struct sikonetz3_ldisc_bus described;
	/* The bus's lines as they were typed, or NULL; and the comments among those lines */
	const char *lines, *comments;
};

struct buses {
	const char *comments;	/* before the first bus */
	struct bus *all;
	int count;
	int line;		/* where parsing stopped */
};

/* Return NULL, or what is wrong with buses->line. */
const char *buses_parse(struct buses *buses, const u8 *bytes, size_t len);
char *buses_format(const struct buses *buses);
struct bus *buses_add(struct buses *buses, const char *port);
/* Return NULL, or a message that names a label of @bus that another of the @buses has too. */
const char *buses_check_labels(const struct buses *buses, const struct bus *bus);

#endif
