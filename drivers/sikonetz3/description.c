// SPDX-License-Identifier: GPL-2.0-only
/* Reading a sensor's description, and refusing an impossible description. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../common/compat.h"
#include "../common/property.h"
#include "../portable/spelling.h"
#include "description.h"

static void sikonetz3_refuse_name(struct node_reader *reader, const char *property,
				  const struct spelling *spelling)
{
	if (spelling->likely)
		node_refuse_if(reader, true, "unknown %s \"%s\"; did you mean \"%s\"?", property,
			       spelling->typed, spelling->likely);
	else
		node_refuse_if(reader, true, "unknown %s \"%s\"", property, spelling->typed);
}

/* Return NULL after a refusal. */
static const struct sikonetz3_model *sikonetz3_parse_model(struct node_reader *reader)
{
	const struct sikonetz3_model *model, *found = NULL;
	struct spelling compatible = { }, variant = { };
	bool compatible_known = false;
	int rank, best = INT_MAX;

	node_refuse_if(reader, node_has(reader, "siko,variant") &&
		       fwnode_property_read_string(reader->node, "siko,variant", &variant.typed),
		       "siko,variant must be a string");
	node_refuse_if(reader,
		       fwnode_property_read_string(reader->node, "compatible", &compatible.typed),
		       "compatible is missing");
	if (reader->error)
		return NULL;

	/* The most specific compatible wins over a generic fallback. */
	for (model = sikonetz3_models; model->name; model++) {
		spelling_consider(&compatible, model->compatible);
		rank = fwnode_property_match_string(reader->node, "compatible", model->compatible);
		if (rank < 0 || rank >= best)
			continue;

		compatible_known = true;
		if (!variant.typed || (model->variant && !strcmp(variant.typed, model->variant))) {
			found = model;
			best = rank;
		} else if (model->variant) {
			spelling_consider(&variant, model->variant);
		}
	}

	if (!compatible_known)
		sikonetz3_refuse_name(reader, "compatible", &compatible);
	else if (!found)
		sikonetz3_refuse_name(reader, "siko,variant", &variant);

	return found;
}

/*
 * Read the scale property @name, and refuse it unless it is @wanted. @wanted is the property
 * that this sensor's model takes for the same purpose, or NULL.
 */
static void sikonetz3_parse_scale(struct node_reader *reader, const char *name, const char *wanted,
				  u32 *value)
{
	if (!name || !node_has(reader, name))
		return;

	node_refuse_if(reader, !wanted || strcmp(name, wanted), "%s is not for this model",
		       name);
	*value = node_number(reader, name, 1, INT_MAX, 0);
}

static void sikonetz3_parse_scales(struct node_reader *reader, struct sikonetz3_description *sensor)
{
	const struct sikonetz3_quantity *own = sensor->model->quantity;
	const struct sikonetz3_model *model;

	for (model = sikonetz3_models; model->name; model++) {
		sikonetz3_parse_scale(reader, model->quantity->resolution_property,
				      own->resolution_property, &sensor->resolution);
		sikonetz3_parse_scale(reader, model->quantity->steps_property, own->steps_property,
				      &sensor->steps);
	}
}

/*
 * Fill in @sensors[@count] from @node, and return whether the node is usable. The other sensors
 * work without a node that is refused.
 */
bool sikonetz3_parse_node(struct device *dev, struct fwnode_handle *node,
			  struct sikonetz3_description *sensors, unsigned int count)
{
	struct sikonetz3_description *sensor = &sensors[count];
	struct node_reader reader = { .dev = dev, .node = node };
	const char *problem;

	*sensor = (struct sikonetz3_description){ };
	fwnode_property_read_string(node, "label", &sensor->label);

	sensor->model = sikonetz3_parse_model(&reader);
	/* node_number() would refuse the second cell that reg has with #size-cells = <1>. */
	node_refuse_if(&reader, fwnode_property_read_u32(node, "reg", &sensor->address),
		       "reg is missing");
	if (sensor->model) {
		sensor->check_status = node_flag(&reader, "siko,check-status");
		sensor->needs_calibration = node_flag(&reader, "calibration-required");
		sikonetz3_parse_scales(&reader, sensor);
		problem = sikonetz3_check_description(sensor, sensors, count);
		if (problem)
			node_refuse_if(&reader, true, "%s", problem);
	}

	return !node_finish(&reader);
}

/* Fill in @sensors[@count] from the line discipline's ioctl. Return NULL, or what is wrong. */
const char *sikonetz3_parse_ioctl(const struct sikonetz3_ldisc_sensor *given,
				  struct sikonetz3_description *sensors, unsigned int count)
{
	const struct sikonetz3_model *model = sikonetz3_models;

	if (given->flags & ~(SIKONETZ3_SENSOR_CHECK_STATUS | SIKONETZ3_SENSOR_CALIBRATION_REQUIRED))
		return "unknown flag";
	if (given->resolution > INT_MAX || given->steps > INT_MAX)
		return "a number is out of range";
	if (!memchr(given->model, 0, sizeof(given->model)) ||
	    !memchr(given->label, 0, sizeof(given->label)))
		return "a name is too long";

	while (model->name && strcmp(model->name, given->model))
		model++;
	if (!model->name)
		return "unknown model";

	sensors[count] = (struct sikonetz3_description){
		.address = given->address,
		.model = model,
		.resolution = given->resolution,
		.steps = given->steps,
		.label = given->label[0] ? given->label : NULL,
		.check_status = given->flags & SIKONETZ3_SENSOR_CHECK_STATUS,
		.needs_calibration = given->flags & SIKONETZ3_SENSOR_CALIBRATION_REQUIRED,
	};

	return sikonetz3_check_description(&sensors[count], sensors, count);
}
EXPORT_SYMBOL_NS_GPL(sikonetz3_parse_ioctl, SIKONETZ3_NAMESPACE);
