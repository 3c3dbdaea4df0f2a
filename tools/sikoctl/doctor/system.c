// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl doctor: what this machine shows of devicetree, ports and buffers. */

#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <limits.h>
#include <unistd.h>

#include "../../lib/stream/holders.h"
#include "../port/buses.h"
#include "doctor.h"

#define DEVICETREE	"/sys/firmware/devicetree/base"
#define LDISC_PARENT	"/sys/devices/sikonetz3-"

static const struct driver {
	const char *compatibles[5];
	const char *module, *sysfs_module, *bus, *port, *port_advice;
} drivers[] = {
	{
		{ "siko,sikonetz3" },
		"sikonetz3", "sikonetz3", "serial", "UART",
		"check that the UART has its driver and is not the console, and that CONFIG_SERIAL_DEV_CTRL_TTYPORT is set",
	}, {
		{ "ssi-encoder", "biss-c-encoder", "siko,msa510-1-ssi", "siko,aea111-1-ssi" },
		"ssi-encoder", "ssi_encoder", "spi", "SPI controller",
		"check that the controller has its driver, and that no other node has the same reg",
	},
};

static int nodes;

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

/* Return the length; @text ends with a NUL. */
static size_t read_file(const char *path, char text[VALUE_SIZE])
{
	int fd = open(path, O_RDONLY);
	ssize_t len = fd < 0 ? 0 : read(fd, text, VALUE_SIZE - 1);

	if (fd >= 0)
		close(fd);
	text[len < 0 ? 0 : len] = 0;

	return len < 0 ? 0 : len;
}

/* The directory of the first link that matches @pattern and leads to @target, or NULL */
static char *find_link(const char *pattern, const char *target)
{
	char path[PATH_MAX], *found = NULL;
	glob_t links = { };

	glob(pattern, 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc && !found; i++) {
		const char *link = links.gl_pathv[i];

		if (realpath(link, path) && !strcmp(path, target))
			found = format("%.*s", (int)(strrchr(link, '/') - link), link);
	}
	globfree(&links);

	return found;
}

static bool is_disabled(const char *node)
{
	char status[VALUE_SIZE];

	return read_file(format("%s/status", node), status) && strncmp(status, "ok", 2);
}

static void check_node(const char *node, const struct driver *driver)
{
	const char *device = find_link(format("/sys/bus/%s/devices/*/of_node", driver->bus), node);
	const char *name = node + strlen(DEVICETREE), *advice;

	/* The kernel makes no devices below a top node that is no bus. */
	if (is_disabled(node) ||
	    (!device && !exists(format(DEVICETREE "/%.*s/compatible", (int)strcspn(name + 1, "/"),
				       name + 1))))
		return;

	nodes++;
	if (is_disabled(format("%s/..", node)))
		advice = format("its %s is disabled; give that status = \"okay\"", driver->port);
	else if (!device)
		advice = format("the kernel made no device for it; %s", driver->port_advice);
	else if (exists(format("%s/driver", device)))
		return;
	else if (!exists(format("/sys/module/%s", driver->sysfs_module)))
		advice = format("the module is not loaded; run 'modprobe %s'", driver->module);
	else
		advice = format("the driver refused it; see 'dmesg | grep %s'", driver->module);
	doctor_report("problem", name, advice);
}

static bool serves(const struct driver *driver, const char *list, size_t len)
{
	for (const char *entry = list; entry < list + len; entry += strlen(entry) + 1) {
		for (const char * const *known = driver->compatibles; *known; known++) {
			if (!strcmp(entry, *known))
				return true;
		}
	}

	return false;
}

static int visit(const char *path, const struct stat *file, int type, struct FTW *where)
{
	char list[VALUE_SIZE];
	size_t len = strcmp(path + where->base, "compatible") ? 0 : read_file(path, list);

	for (size_t i = 0; i < ARRAY_SIZE(drivers); i++) {
		if (serves(&drivers[i], list, len))
			check_node(format("%.*s", where->base - 1, path), &drivers[i]);
	}

	return 0;
}

int doctor_check_devicetree(void)
{
	nftw(DEVICETREE, visit, 16, FTW_PHYS);

	return nodes;
}

static bool has_match(const char *pattern)
{
	glob_t found = { };
	bool any = !glob(pattern, 0, NULL, &found);

	globfree(&found);

	return any;
}

static void check_described(const char *port, const glob_t *attached)
{
	char path[PATH_MAX];

	if (!realpath(port, path)) {
		doctor_report("problem", port,
			      "a bus is described on this port, which is absent; plug the adapter in");
		return;
	}
	for (size_t i = 0; i < attached->gl_pathc; i++) {
		if (!strcmp(path, tty_path(attached->gl_pathv[i] + strlen(LDISC_PARENT))))
			return;
	}
	doctor_report("problem", port,
		      format("%s@%s'",
			     "its bus is not attached; run 'sikoctl attach', or 'systemctl start sikoctl-attach",
			     strrchr(path, '/') + 1));
}

int doctor_check_ports(void)
{
	struct buses buses = { };
	const char *problem = buses_load(&buses);
	glob_t attached = { };

	glob(LDISC_PARENT "*", 0, NULL, &attached);
	for (size_t i = 0; i < attached.gl_pathc; i++) {
		const char *parent = attached.gl_pathv[i];

		if (!has_match(format("%s/iio:device*", parent)))
			doctor_report("problem", tty_path(parent + strlen(LDISC_PARENT)),
				      "it is attached, but no sensor has answered; check power, A and B, and that the sensors started in SIKONETZ3 mode");
	}

	if (problem)
		doctor_report("problem", "buses", problem);
	for (int i = 0; !problem && i < buses.count; i++)
		check_described(buses.all[i].port, &attached);

	return attached.gl_pathc + (problem ? 1 : buses.count);
}

void doctor_check_buffer(const char *id)
{
	const char *holders = holders_of(forever, id, HOLDS_THE_DEVICE | HOLDS_A_BUFFER);
	char text[VALUE_SIZE];

	if (holders) {
		doctor_report("note", id,
			      format("the buffer is held by %s; raw and watch still work",
				     holders));
	} else if (read_file(format("/sys/bus/iio/devices/%s/buffer/enable", id), text) &&
		   text[0] == '1') {
		doctor_report("note", id,
			      "the buffer is enabled, by another user's program or one that was killed; to stop it, write 0 to buffer/enable");
	}
}

/* The property's second cell is the delay after sending. */
static bool holds_the_line(const char *uart)
{
	char cells[VALUE_SIZE];

	return read_file(format("%s/rs485-rts-delay", uart), cells) == 8 &&
	       memcmp(cells + 4, "\0\0\0", 4);
}

void doctor_check_rs485(const char *id, struct symptoms symptoms)
{
	const char *uart = format("/sys/bus/iio/devices/%s/../of_node/..", id);
	bool late = symptoms.corrupt_now || (symptoms.all_silent && holds_the_line(uart));

	if (!exists(uart))
		return;

	if (!exists(format("%s/linux,rs485-enabled-at-boot-time", uart))) {
		if (symptoms.all_silent)
			doctor_report("problem", id,
				      "no sensor answers, and RS-485 mode is not set on the UART; unless the transceiver switches by itself, add linux,rs485-enabled-at-boot-time to the UART's node");
	} else if (late || symptoms.corrupt_before) {
		doctor_report(late ? "problem" : "note", id,
			      "the UART may release the line too late: in RS-485 mode it must let go within 126 us of a request, or the reply loses its start; use a transceiver that turns by itself and remove linux,rs485-enabled-at-boot-time and rs485-rts-delay, or give each MSA111C 'sikoctl service TTY set response-delay 40'; see rs485.md");
	}
}
