/* SPDX-License-Identifier: GPL-2.0-only */
/* The drivers' channels, as axes with names and positions. */
#ifndef SIKOCTL_AXES_H
#define SIKOCTL_AXES_H

#include "../../../drivers/portable/fault.h"
#include "../../../drivers/portable/setting-names.h"
#include "../../lib/text/units.h"
#include "libiio.h"

/* The fault of an axis whose device has been removed */
#define GONE		"gone"
#define UNCALIBRATED	(position_faults[POSITION_UNCALIBRATED].name)
#define IIOD_IS_STATIC	"iiod shows only the devices that were there when it started; restart it after a change"

struct axis {
	const struct channel *channel;
	const struct device *device;
	const char *label;
	const char *name;		/* the label, fit for a terminal */
	const char *model;
	const char *tty;		/* NULL unless it is on a local line discipline */
	int address;			/* 0 for an encoder */
	enum dimension dimension;
	bool wanted;			/* --device allows it */
};

struct axes {
	const struct axis **all;
	int count;
};

/* Whatever --device says; there may be none. */
struct axes axes_everywhere(void);
/* Those that --device allows; there may be none. */
struct axes axes_discover(void);
/* The ids of the devices that were listed but cannot be read, ended by NULL */
const char * const *devices_gone(void);
/* Those that @names lists, or all for an empty list; exits rather than return none. */
struct axes axes_select(char **names);
bool names_an_axis(const char *name);
const struct axis *axis_named(const char *name);

/* The name may also be "target", a limit or a device's attribute. Errors are negative errnos. */
bool axis_has(const struct axis *axis, const char *name);
int axis_read(const struct axis *axis, const char *name, char value[VALUE_SIZE]);
int axis_write(const struct axis *axis, const char *name, const char *value);
int axis_read_scale(const struct axis *axis, struct scale *scale);
/* Return the fault's name, or NULL with a position. */
const char *axis_read_position(const struct axis *axis, s64 *counts, struct scale *scale);
/* The same for a message: "5.15 mm", or "nothing (no-reply)" */
const char *axis_position_text(const struct axis *axis);
/* Whether the last frame had a warning */
bool axis_warns(const struct axis *axis);
/* The counts after which the position repeats, or 0; @first gets the least of them. */
s64 axis_wrap(const struct axis *axis, s64 *first);

void __noreturn axis_fail(const struct axis *axis, const char *name, int error);

#endif
