/* SPDX-License-Identifier: GPL-2.0-only */
/* What scanning a bus and scanning an encoder share. */
#ifndef SIKOCTL_SCAN_H
#define SIKOCTL_SCAN_H

#include "../../../drivers/portable/telegram.h"

/* NULL or 0 where not given */
struct scan_options {
	const char *overlay;
	const char *board;
	const char *labels[SIKONETZ3_MAX_ADDRESS];
	int label_count;
	bool json;

	/* For a bus */
	int timeout_ms;
	int reply_gap_us;
	bool save;

	/* For an encoder */
	const char *travel;
	const char *pitch;
	const char *gear;
	double seconds;
	int clock_hz;
};

/* Both check the options, scan, and return an exit code. */
int scan_bus(const char *path, const struct scan_options *options);
int scan_encoder(const char *path, const struct scan_options *options);

/* Also true for a missing file whose name starts with "spidev" */
bool is_spidev(const char *path);
/*
 * Exit if @target is given, but is neither a label nor a path in a devicetree. @what tells the
 * user what is expected, such as "UART's label (uart1)".
 */
void check_overlay_target(const char *target, const char *what);

#endif
