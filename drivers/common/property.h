/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading a firmware node strictly. The first mistake is reported and remembered, so a caller
 * can read all properties and check for an error once, with node_finish().
 */
#ifndef POSITION_PROPERTY_H
#define POSITION_PROPERTY_H

#include <linux/property.h>
#include <linux/types.h>

#define NODE_MAX_PROPERTIES	64

/**
 * struct node_reader - one pass over a node
 * @dev: for log lines
 * @node: the node of @dev, or a child of that node
 * @error: 0, or -EINVAL after a mistake
 * @count: the number of entries in @asked
 * @asked: the property names that the caller has asked for; any other name is unknown
 */
struct node_reader {
	struct device *dev;
	struct fwnode_handle *node;
	int error;
	unsigned int count;
	const char *asked[NODE_MAX_PROPERTIES];
};

__printf(3, 4) void node_refuse_if(struct node_reader *reader, bool wrong, const char *format, ...);
bool node_has(struct node_reader *reader, const char *name);
bool node_flag(struct node_reader *reader, const char *name);
u32 node_number(struct node_reader *reader, const char *name, u32 min, u32 max, u32 absent);
unsigned int node_cells(struct node_reader *reader, const char *name, unsigned int min,
			unsigned int max, u32 *cells);
int node_finish(struct node_reader *reader);

#endif
