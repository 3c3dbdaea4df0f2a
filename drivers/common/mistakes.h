/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a driver has refused or ignored in its devices' descriptions. Each mistake is logged,
 * and listed in the driver's file description_mistakes, because a refused device has no files
 * of its own and most users may not read the kernel log.
 */
#ifndef POSITION_MISTAKES_H
#define POSITION_MISTAKES_H

#include <linux/compiler.h>

struct attribute_group;
struct device;
struct fwnode_handle;

/* For the groups field of struct device_driver */
extern const struct attribute_group *mistakes_groups[];

/* Call this first in a probe. It drops what an earlier probe of @dev has listed. */
void mistakes_forget(struct device *dev);
/* Log and list why @dev is refused, and return @error, as dev_err_probe() does. */
__printf(3, 4) int mistakes_refuse(struct device *dev, int error, const char *format, ...);
/* Log and list why the child @node is ignored. @dev works without that child. */
void mistakes_refuse_child(struct device *dev, struct fwnode_handle *node, const char *reason);
/* Log and list a mistake in a @node that is still used, such as an unknown property. */
__printf(3, 4) void mistakes_warn(struct device *dev, struct fwnode_handle *node,
				  const char *format, ...);

#endif
