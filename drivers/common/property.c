// SPDX-License-Identifier: GPL-2.0-only
/* Reading a firmware node strictly. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/string.h>

#include "../portable/spelling.h"
#include "mistakes.h"
#include "property.h"

#define NODE_REASON_SIZE	160
#define NODE_UNKNOWN		"the property %s is unknown, and has no effect"

/* Properties of our nodes that are read elsewhere, such as by the SPI core or by pin.c */
static const char * const node_foreign_names[] = {
	"compatible", "label", "linux,phandle", "name", "phandle", "reg", "status", "vdd-supply",
	"interrupt-parent", "interrupts", "interrupts-extended",
	"spi-3wire", "spi-cpha", "spi-cpol", "spi-cs-high", "spi-lsb-first", "spi-max-frequency",
};

static const char * const node_foreign_prefixes[] = {
	"#", "assigned-clock", "bootph-", "pinctrl-", "rx-sample-delay", "spi-",
};

void node_refuse_if(struct node_reader *reader, bool wrong, const char *format, ...)
{
	char reason[NODE_REASON_SIZE];
	va_list args;

	if (!wrong || reader->error)
		return;

	va_start(args, format);
	vsnprintf(reason, sizeof(reason), format, args);
	va_end(args);

	if (reader->node == dev_fwnode(reader->dev))
		mistakes_refuse(reader->dev, -EINVAL, "%s\n", reason);
	else
		mistakes_refuse_child(reader->dev, reader->node, reason);
	reader->error = -EINVAL;
}

static bool node_was_asked(const struct node_reader *reader, const char *name)
{
	return match_string(reader->asked, reader->count, name) >= 0;
}

bool node_has(struct node_reader *reader, const char *name)
{
	if (!node_was_asked(reader, name) && !WARN_ON(reader->count == NODE_MAX_PROPERTIES))
		reader->asked[reader->count++] = name;

	return fwnode_property_present(reader->node, name);
}

static bool node_read_cell(const struct node_reader *reader, const char *name, u32 *value)
{
	return fwnode_property_count_u32(reader->node, name) == 1 &&
	       !fwnode_property_read_u32(reader->node, name, value);
}

/* A flag is true if it is present. A value such as <0> is refused, as it would still mean true. */
bool node_flag(struct node_reader *reader, const char *name)
{
	u32 value;

	if (!node_has(reader, name))
		return false;

	node_refuse_if(reader, fwnode_property_count_u8(reader->node, name) > 0 &&
		       !(node_read_cell(reader, name, &value) && value == 1),
		       "%s takes no value", name);

	return true;
}

/* Return the property's value, or @absent if the property is missing or has a mistake. */
u32 node_number(struct node_reader *reader, const char *name, u32 min, u32 max, u32 absent)
{
	u32 value;

	if (!node_has(reader, name))
		return absent;

	if (node_read_cell(reader, name, &value) && value >= min && value <= max)
		return value;

	node_refuse_if(reader, true, "%s must be %u..%u, in one cell", name, min, max);

	return absent;
}

/* Read from @min to @max cells. Return their number, or 0 if the property is missing or wrong. */
unsigned int node_cells(struct node_reader *reader, const char *name, unsigned int min,
			unsigned int max, u32 *cells)
{
	int count;

	if (!node_has(reader, name))
		return 0;

	count = fwnode_property_count_u32(reader->node, name);
	if (count >= (int)min && count <= (int)max &&
	    !fwnode_property_read_u32_array(reader->node, name, cells, count))
		return count;

	node_refuse_if(reader, min == max, "%s must have %u cells", name, min);
	node_refuse_if(reader, true, "%s must have %u..%u cells", name, min, max);

	return 0;
}

static bool node_has_foreign_prefix(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(node_foreign_prefixes); i++) {
		if (strstarts(name, node_foreign_prefixes[i]))
			return true;
	}

	/* A controller's own properties, such as ti,spi-turbo-mode */
	return strchr(name, ',') && strstr(name, "spi");
}

static void node_check_name(const struct node_reader *reader, const char *name)
{
	struct spelling spelling = { .typed = name };
	unsigned int i;

	if (node_was_asked(reader, name) ||
	    match_string(node_foreign_names, ARRAY_SIZE(node_foreign_names), name) >= 0)
		return;

	for (i = 0; i < reader->count; i++)
		spelling_consider(&spelling, reader->asked[i]);
	for (i = 0; i < ARRAY_SIZE(node_foreign_names); i++)
		spelling_consider(&spelling, node_foreign_names[i]);

	/* After a refusal, the caller may not have asked for every name that it knows. */
	if (spelling.likely)
		mistakes_warn(reader->dev, reader->node, NODE_UNKNOWN "; did you mean %s?\n", name,
			      spelling.likely);
	else if (!reader->error && !node_has_foreign_prefix(name))
		mistakes_warn(reader->dev, reader->node, NODE_UNKNOWN "\n", name);
}

/*
 * Warn of unknown properties, because a misspelt name could silently switch a check off. Return
 * 0, or -EINVAL if the node had a mistake.
 */
int node_finish(struct node_reader *reader)
{
	struct device_node *node = to_of_node(reader->node);
	struct property *property;

	if (fwnode_property_present(reader->node, "label") &&
	    fwnode_property_string_array_count(reader->node, "label") != 1)
		mistakes_warn(reader->dev, reader->node, "label must be one string\n");

	for (property = node ? node->properties : NULL; property; property = property->next)
		node_check_name(reader, property->name);

	return reader->error;
}
