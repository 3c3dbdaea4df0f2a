// SPDX-License-Identifier: GPL-2.0-only
/* The list of mistakes in descriptions: one line "NODE: TEXT" for each, the oldest first. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "mistakes.h"

#define MISTAKE_SIZE	384

static DEFINE_MUTEX(mistakes_lock);
/* As much as a sysfs file can show on any machine */
static char mistakes[SZ_4K];

static char *mistakes_next_line(char *line)
{
	return strchr(line, '\n') + 1;
}

static void mistakes_drop_line(char *line)
{
	char *next = mistakes_next_line(line);

	memmove(line, next, strlen(next) + 1);
}

static __printf(1, 2) void mistakes_add(const char *format, ...)
{
	char line[MISTAKE_SIZE];
	va_list args;
	size_t len;

	va_start(args, format);
	len = vscnprintf(line, sizeof(line), format, args);
	va_end(args);
	strreplace(line, '\n', ' ');

	guard(mutex)(&mistakes_lock);
	while (strlen(mistakes) + len + sizeof("\n") > sizeof(mistakes))
		mistakes_drop_line(mistakes);
	sprintf(mistakes + strlen(mistakes), "%s\n", strim(line));
}

void mistakes_forget(struct device *dev)
{
	char path[MISTAKE_SIZE], *line = mistakes;
	size_t len;

	len = scnprintf(path, sizeof(path), "%pfw", dev_fwnode(dev));

	guard(mutex)(&mistakes_lock);
	while (*line) {
		if (strstarts(line, path) && (line[len] == ':' || line[len] == '/'))
			mistakes_drop_line(line);
		else
			line = mistakes_next_line(line);
	}
}

int mistakes_refuse(struct device *dev, int error, const char *format, ...)
{
	struct va_format reason = { .fmt = format };
	va_list args;

	va_start(args, format);
	reason.va = &args;
	dev_err_probe(dev, error, "%pV", &reason);
	mistakes_add("%pfw: the driver %s it: %pV", dev_fwnode(dev),
		     error == -EPROBE_DEFER ? "waits to take" : "refused", &reason);
	va_end(args);

	return error;
}

void mistakes_refuse_child(struct device *dev, struct fwnode_handle *node, const char *reason)
{
	dev_err(dev, "%pfw ignored: %s\n", node, reason);
	mistakes_add("%pfw: the driver refused it: %s", node, reason);
}

void mistakes_warn(struct device *dev, struct fwnode_handle *node, const char *format, ...)
{
	struct va_format text = { .fmt = format };
	va_list args;

	va_start(args, format);
	text.va = &args;
	dev_warn(dev, "%pfwP: %pV", node, &text);
	mistakes_add("%pfw: %pV", node, &text);
	va_end(args);
}

static ssize_t description_mistakes_show(struct device_driver *driver, char *buf)
{
	guard(mutex)(&mistakes_lock);

	return strscpy(buf, mistakes, PAGE_SIZE);
}
static DRIVER_ATTR_RO(description_mistakes);

static struct attribute *mistakes_attrs[] = { &driver_attr_description_mistakes.attr, NULL };
static const struct attribute_group mistakes_group = { .attrs = mistakes_attrs };
const struct attribute_group *mistakes_groups[] = { &mistakes_group, NULL };
