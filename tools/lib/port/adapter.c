// SPDX-License-Identifier: LGPL-2.1-or-later
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "adapter.h"

/* A serial number this short is not unique: every CP2102 leaves the factory as "0001". */
#define LONGEST_SHARED_SERIAL	4

static bool read_attribute(const char *directory, const char *name, char *text, size_t size)
{
	char path[PATH_MAX + 32];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", directory, name);
	file = fopen(path, "re");
	if (!file || !fgets(text, size, file))
		*text = 0;
	if (file)
		fclose(file);
	text[strcspn(text, "\n")] = 0;

	return *text;
}

static bool read_identity(struct adapter *adapter)
{
	char vendor[8], product[8];

	if (!read_attribute(adapter->socket, "idVendor", vendor, sizeof(vendor)))
		return false;
	read_attribute(adapter->socket, "idProduct", product, sizeof(product));
	snprintf(adapter->product, sizeof(adapter->product), "%s:%s", vendor, product);
	read_attribute(adapter->socket, "serial", adapter->serial, sizeof(adapter->serial));

	return true;
}

bool adapter_of(const char *tty, struct adapter *adapter)
{
	char link[64], number[8], interface[8] = "", *slash;
	struct stat node;

	if (stat(tty, &node) || !S_ISCHR(node.st_mode))
		return false;
	snprintf(link, sizeof(link), "/sys/dev/char/%u:%u/device", major(node.st_rdev),
		 minor(node.st_rdev));
	if (!realpath(link, adapter->socket))
		return false;

	read_attribute(adapter->socket, "port_number", number, sizeof(number));
	while (!read_identity(adapter)) {
		read_attribute(adapter->socket, "bInterfaceNumber", interface, sizeof(interface));
		slash = strrchr(adapter->socket, '/');
		if (!slash)
			return false;
		*slash = 0;
	}
	snprintf(adapter->outlet, sizeof(adapter->outlet), "%s.%s", interface, number);

	return true;
}

static bool are_alike(const struct adapter *one, const struct adapter *other)
{
	return !strcmp(one->product, other->product) && !strcmp(one->serial, other->serial);
}

bool adapter_has_twin(const struct adapter *adapter)
{
	struct adapter other;
	glob_t devices = { };
	/* Without the memory to look, take it that there is a twin. */
	bool found = glob("/sys/bus/usb/devices/*", 0, NULL, &devices) == GLOB_NOSPACE;

	for (size_t i = 0; i < devices.gl_pathc && !found; i++)
		found = realpath(devices.gl_pathv[i], other.socket) && read_identity(&other) &&
			are_alike(adapter, &other) && strcmp(adapter->socket, other.socket);
	globfree(&devices);

	return found;
}

bool adapter_is_unique(const struct adapter *adapter)
{
	return strlen(adapter->serial) > LONGEST_SHARED_SERIAL && !adapter_has_twin(adapter);
}

bool adapter_find(const struct adapter *wanted, bool by_serial, char tty[PATH_MAX])
{
	struct adapter other;
	glob_t ttys = { };
	bool found = false;

	glob("/dev/tty{USB,ACM}*", GLOB_BRACE, NULL, &ttys);
	for (size_t i = 0; i < ttys.gl_pathc && !found; i++) {
		snprintf(tty, PATH_MAX, "%s", ttys.gl_pathv[i]);
		found = adapter_of(tty, &other) && are_alike(wanted, &other) &&
			!strcmp(wanted->outlet, other.outlet) &&
			(!strcmp(wanted->socket, other.socket) ||
			 (by_serial && !adapter_has_twin(&other)));
	}
	globfree(&ttys);

	return found;
}

bool same_port(const char *one, const char *other)
{
	struct stat left, right;

	return !stat(one, &left) && !stat(other, &right) && S_ISCHR(left.st_mode) &&
	       S_ISCHR(right.st_mode) && left.st_rdev == right.st_rdev;
}
