// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checking the value of --overlay. dtc compiles an overlay for any target, so a wrong target would
 * show only when the board boots.
 */

#include <fnmatch.h>
#include <unistd.h>

#include "../../lib/port/port-name.h"
#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "scan.h"

#define DEVICETREE_ROOT	"/sys/firmware/devicetree/base"

/* From Linux 6.5 on, two devices lie between a UART and its tty. */
static const char *node_of_tty(const char *name)
{
	const char *node = realpath(format("/sys/class/tty/%s/device/of_node", name), NULL) ?:
			   realpath(format("/sys/class/tty/%s/device/../../of_node", name), NULL);

	if (!node || access(format("/sys/class/tty/%s/uartclk", name), F_OK))
		return NULL;

	return node + strlen(DEVICETREE_ROOT);
}

/* Return NULL if @target can be a label or a path, or else a hint for the user, which may be "". */
static const char *doubt_target(const char *target)
{
	static const char word[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
	const char *node;

	if (!*target || strchr("0123456789", *target) ||
	    target[strspn(target, *target == '/' ? format("%s/@,.+-", word) : word)] ||
	    strstr(target, "//") || target[strlen(target) - 1] == '/')
		return "";
	if (!fnmatch("/sys/*", target, 0) || !fnmatch("/proc/*", target, 0))
		return "; a path starts at the devicetree's root";
	if (!fnmatch("*.dt[bs]*", target, 0))
		return "; the overlay goes to standard output";
	if (fnmatch("/dev/*", target, 0) && fnmatch("tty*[0-9]", target, 0))
		return NULL;

	if (!fnmatch("/dev/spidev*", target, 0))
		return "; that is a device file";
	node = node_of_tty(kernel_port_name(forever, target));

	return format("; that is a tty's name%s%s", node ? "; on this board that port is " : "",
		      node ?: "");
}

void check_overlay_target(const char *target, const char *what)
{
	const char *problem = target ? doubt_target(target) : NULL;

	if (problem)
		errx(EXIT_USAGE, "--overlay takes the %s or its path, not '%s'%s", what,
		     printable(forever, target), problem);
}
