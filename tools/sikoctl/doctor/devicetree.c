// SPDX-License-Identifier: GPL-2.0-only
/*
 * sikoctl doctor: check the devicetree nodes that describe sensors. A driver checks the nodes that
 * reach it, and lists their mistakes in sysfs. This file reports those mistakes, and finds out why
 * a node has reached no driver.
 */

#include <ftw.h>
#include <libgen.h>
#include <limits.h>

#include "../../../drivers/portable/models.h"
#include "../../../drivers/portable/spelling.h"
#include "doctor.h"
#include "files.h"

#define DEVICETREE	"/sys/firmware/devicetree/base"
#define BUS_COMPATIBLE	"siko,sikonetz3"
#define VENDOR		"siko,"

enum { BUS_DRIVER, ENCODER_DRIVER };

static const struct driver {
	const char *compatibles[5];
	const char *module, *sysfs_module, *bus, *port, *port_advice;
} drivers[] = {
	[BUS_DRIVER] = {
		{ BUS_COMPATIBLE },
		"sikonetz3", "sikonetz3", "serial", "UART",
		"check that the UART has its driver and is not the console, and that CONFIG_SERIAL_DEV_CTRL_TTYPORT is set",
	},
	[ENCODER_DRIVER] = {
		{ "ssi-encoder", "biss-c-encoder", "siko,msa510-1-ssi", "siko,aea111-1-ssi" },
		"ssi-encoder", "ssi_encoder", "spi", "SPI controller",
		"check that the controller has its driver, and that the node has a reg that no other node has",
	},
};

/* A property's strings, one after the other, each ended by a NUL */
struct strings {
	char text[VALUE_SIZE];
	size_t len;
};

/* The devices that the kernel has made from nodes */
static struct device {
	const char *node, *bus, *directory;
} *devices;
static size_t device_count;
static int nodes;

/* In this file, a @node is a path within the devicetree, such as "/soc/spi@0/encoder@0". */
static struct strings read_property(const char *node, const char *name)
{
	struct strings list;

	list.len = read_file(format(DEVICETREE "%s/%s", node, name), list.text);

	return list;
}

static bool has_property(const char *node, const char *name)
{
	return exists(format(DEVICETREE "%s/%s", node, name));
}

static char *parent_of(const char *node)
{
	return dirname(format("%s", node));
}

static void find_devices(const char *bus)
{
	char path[PATH_MAX];

	for (char **link = paths_like(format("/sys/bus/%s/devices/*/of_node", bus)); *link;
	     link++) {
		if (!realpath(*link, path) || strncmp(path, DEVICETREE, strlen(DEVICETREE)))
			continue;
		devices = pool_extend(forever, devices, device_count, sizeof(*devices));
		devices[device_count++] = (struct device){
			format("%s", path + strlen(DEVICETREE)), bus, dirname(*link),
		};
	}
}

/* Return the sysfs directory of the device for @node, or NULL. A @bus of NULL means any bus. */
static const char *device_of(const char *node, const char *bus)
{
	for (size_t i = 0; i < device_count; i++) {
		if (!strcmp(devices[i].node, node) && (!bus || !strcmp(devices[i].bus, bus)))
			return devices[i].directory;
	}

	return NULL;
}

static bool is_disabled(const char *node)
{
	struct strings status = read_property(node, "status");

	return status.len && strcmp(status.text, "okay") && strcmp(status.text, "ok");
}

static bool is_disabled_on_purpose(const char *node)
{
	struct strings status = read_property(node, "status");

	return !strncmp(status.text, "disable", strlen("disable")) ||
	       !strncmp(status.text, "fail", strlen("fail")) || !strcmp(status.text, "reserved");
}

/*
 * Return whether @node is meant to be used. Below a top-level node that has no compatible, the
 * kernel makes devices only if a module asks for them. So a node there counts only if the node or
 * one of its ancestors has a device.
 */
static bool is_in_use(const char *node)
{
	const char *top = format("/%.*s", (int)strcspn(node + 1, "/"), node + 1);

	if (is_disabled_on_purpose(node))
		return false;
	if (has_property(top, "compatible"))
		return true;

	for (; strcmp(node, "/"); node = parent_of(node)) {
		if (device_of(node, NULL))
			return true;
	}

	return false;
}

/* Report the mistakes that @driver lists for @node and its children. Return true if any. */
static bool report_mistakes(const char *node, const struct driver *driver)
{
	FILE *file = fopen(format("/sys/bus/%s/drivers/%s/description_mistakes", driver->bus,
				  driver->module), "r");
	size_t len = strlen(node);
	char path[PATH_MAX], *text;
	bool any = false;

	while (file && fgets(path, sizeof(path), file)) {
		text = strstr(path, ": ");
		if (!text || strncmp(path, node, len) || !strchr(":/", path[len]))
			continue;
		*text = 0;
		text += strlen(": ");
		text[strcspn(text, "\n")] = 0;
		doctor_report("problem", path, text);
		any = true;
	}
	if (file)
		fclose(file);

	return any;
}

/* Return NULL, or why the node that @driver should serve gives no axis. */
static const char *check_node(const char *node, const struct driver *driver)
{
	const char *device = device_of(node, driver->bus);

	if (is_disabled(parent_of(node)))
		return format("its %s is disabled; give that status = \"okay\"", driver->port);
	if (!device)
		return format("the kernel made no device for it; %s", driver->port_advice);
	if (report_mistakes(node, driver) || exists(format("%s/driver", device)))
		return NULL;
	if (!exists(format("/sys/module/%s", driver->sysfs_module)))
		return format("the module is not loaded; run 'modprobe %s'", driver->module);

	return format("the driver refused it; see 'dmesg | grep %s'", driver->module);
}

static bool lists(const struct strings *list, const char *wanted)
{
	for (size_t at = 0; at < list->len; at += strlen(list->text + at) + 1) {
		if (!strcmp(list->text + at, wanted))
			return true;
	}

	return false;
}

static const struct driver *driver_for(const struct strings *compatibles)
{
	for (size_t i = 0; i < ARRAY_SIZE(drivers); i++) {
		for (const char * const *known = drivers[i].compatibles; *known; known++) {
			if (lists(compatibles, *known))
				return &drivers[i];
		}
	}

	return NULL;
}

static const char *likely_compatible(const char *typed, const struct driver *driver)
{
	struct spelling spelling = { typed };

	for (const char * const *known = driver->compatibles; *known; known++)
		spelling_consider(&spelling, *known);

	return spelling.likely;
}

static bool is_bus_sensor(const char *compatible)
{
	for (const struct sikonetz3_model *model = sikonetz3_models; model->name; model++) {
		if (!strcmp(compatible, model->compatible))
			return true;
	}

	return false;
}

static bool is_meant_for_us(const struct strings *compatibles)
{
	return driver_for(compatibles) || !strncmp(compatibles->text, VENDOR, strlen(VENDOR)) ||
	       likely_compatible(compatibles->text, &drivers[BUS_DRIVER]) ||
	       likely_compatible(compatibles->text, &drivers[ENCODER_DRIVER]);
}

/*
 * Return whether @node is the child of a bus's node. A bus with a misspelt compatible counts too,
 * so that its sensors are not reported as further mistakes.
 */
static bool is_in_bus(const char *node)
{
	struct strings above = read_property(parent_of(node), "compatible");

	return likely_compatible(above.text, &drivers[BUS_DRIVER]) && !is_bus_sensor(above.text);
}

static bool is_on_spi(const char *node)
{
	return device_of(node, "spi") || has_property(node, "spi-max-frequency");
}

static const char *explain_compatible(const char *node, const char *typed)
{
	const char *encoder = likely_compatible(typed, &drivers[ENCODER_DRIVER]);
	const char *likely = likely_compatible(typed, &drivers[BUS_DRIVER]) ?: encoder;

	if (is_on_spi(node))
		return format("\"%s\" is %s; %s", typed,
			      is_bus_sensor(typed) || !strcmp(typed, BUS_COMPATIBLE) ?
			      "for a UART, but this node is on SPI" : "no encoder's compatible",
			      encoder ? format("did you mean \"%s\"?", encoder) :
			      "use \"ssi-encoder\" or \"biss-c-encoder\", and describe the frame");
	if (is_bus_sensor(typed))
		return format("a sensor's node belongs directly in a \"%s\" node, below the UART",
			      BUS_COMPATIBLE);

	return format("unknown compatible \"%s\"%s", typed,
		      likely ? format("; did you mean \"%s\"?", likely) : "");
}

static bool has_driver(const char *node)
{
	const char *device = device_of(node, NULL);

	return device && exists(format("%s/driver", device));
}

/* Return NULL, or what is wrong. @property is "compatible", or a misspelling of that. */
static const char *check_compatibles(const char *node, const char *property,
				     const struct strings *compatibles)
{
	const struct driver *driver = driver_for(compatibles);

	if (is_disabled(node))
		return format("status = \"%s\" disables it; did you mean \"okay\"?",
			      read_property(node, "status").text);
	/* The bus's driver checks the nodes of its sensors. */
	if (is_in_bus(node))
		return NULL;
	if (strcmp(property, "compatible"))
		return format("the property %s is unknown; did you mean compatible?", property);

	if (driver == &drivers[ENCODER_DRIVER] || (driver && !is_on_spi(node)))
		return check_node(node, driver);

	return has_driver(node) ? NULL : explain_compatible(node, compatibles->text);
}

static int visit(const char *path, const struct stat *file, int type, struct FTW *where)
{
	struct spelling property = { path + where->base };
	struct strings compatibles;
	const char *node, *problem;

	spelling_consider(&property, "compatible");
	if (type != FTW_F || !property.likely || where->level < 2)
		return 0;

	node = parent_of(path + strlen(DEVICETREE));
	compatibles = read_property(node, property.typed);
	if (!is_meant_for_us(&compatibles) || !is_in_use(node))
		return 0;

	/* Count a bus, but not the sensors on it, because their bus may be disabled. */
	nodes += !is_in_bus(node);
	problem = check_compatibles(node, property.typed, &compatibles);
	if (problem)
		doctor_report("problem", node, problem);

	return 0;
}

int doctor_check_devicetree(void)
{
	find_devices("platform");
	find_devices("serial");
	find_devices("spi");
	nftw(DEVICETREE, visit, 16, FTW_PHYS);

	return nodes;
}
