// SPDX-License-Identifier: GPL-2.0-only
/* Converting between a sensor's description as text and as the driver takes it. */

#include <ctype.h>

#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "../../lib/text/units.h"
#include "../cli/support.h"
#include "sensor-text.h"

const char * const key_names[KEYS] = {
	"label", "scale", "steps", "check-status", "calibration-required",
};

const u32 key_flags[KEYS + 1] = {
	[KEY_CHECK_STATUS] = SIKONETZ3_SENSOR_CHECK_STATUS,
	[KEY_CALIBRATION_REQUIRED] = SIKONETZ3_SENSOR_CALIBRATION_REQUIRED,
};

static char *up_to(const char *text, const char *stops)
{
	return format("%.*s", (int)strcspn(text, stops), text);
}

static enum key key_at(const char *text)
{
	const char *name = up_to(text, "=,");
	enum key key = 0;

	while (key < KEYS && !same_name(name, key_names[key]))
		key++;

	return key;
}

static bool has_value(const char *text)
{
	return text[strcspn(text, "=,")] == '=';
}

static bool starts_key(const char *text)
{
	return key_flags[key_at(text)] || (key_at(text) != KEYS && has_value(text));
}

static bool starts_address(const char *text)
{
	const char *number = plain_text(forever, up_to(text, "=,"));

	return has_value(text) && *number && !number[strspn(number, "0123456789")];
}

/* A comma before a digit, as in "0,1mm", is a decimal comma and not a separator. */
static bool starts_no_digit(const char *text)
{
	return !isdigit((u8)*text);
}

/*
 * Return the next value, and advance @rest past it. The value ends at the first comma that is
 * outside its quotes and is followed by text that @starts_next accepts.
 */
static char *cut_value(const char **rest, bool (*starts_next)(const char *text))
{
	const char *start = *rest + strspn(*rest, " \t"), *end = NULL;

	if (*start == '"' || *start == '\'')
		end = strchr(start + 1, *start);
	end = strchrnul(end ?: start, ',');
	while (*end && !starts_next(end + 1))
		end = strchrnul(end + 1, ',');
	*rest = *end ? end + 1 : NULL;

	return plain_text(forever, format("%.*s", (int)(end - start), start));
}

static const char *cut_address(const char **rest, u32 *address)
{
	*address = bus_address(up_to(*rest, "=,"));
	if (!*address || !has_value(*rest))
		return "it does not start with an address from 1 to 31 and =";
	*rest = strchr(*rest, '=') + 1;

	return NULL;
}

const struct sikonetz3_model *model_named(const char *name)
{
	for (const struct sikonetz3_model *model = sikonetz3_models; model->name; model++) {
		if (same_text(name, model->name))
			return model;
	}
	/* A model with variants is skipped, because all its variants have the same title. */
	for (const struct sikonetz3_model *model = sikonetz3_models; model->name; model++) {
		if (!model->variant && same_text(name, model->title))
			return model;
	}

	return NULL;
}

static const char *unknown_model(const char *name)
{
	const char *known = "";

	for (const struct sikonetz3_model *model = sikonetz3_models; model->name; model++)
		known = format("%s %s", known, model->name);

	return format("'%s' is no model; there are:%s", printable(forever, name), known);
}

/* What a resolution is counted in: a piece, a nanometre a second, or a nanometre */
static struct scale resolution_unit(const struct sikonetz3_model *model)
{
	if (model->quantity->linear == IIO_COUNT)
		return (struct scale){ PIECES, 1 };

	return (struct scale){ model->quantity->linear == IIO_VELOCITY ? SPEED : LENGTH, 0.000001 };
}

static const char *parse_positive(const char *text, struct scale unit, u32 *result)
{
	s64 counts = 0;
	const char *problem = parse_counts(forever, text, unit, &counts);

	if (problem || counts < 1 || counts > INT32_MAX)
		return format("'%s': %s", printable(forever, text), problem ?: "out of range");
	*result = counts;

	return NULL;
}

const char *set_label(struct sikonetz3_ldisc_sensor *sensor, const char *label)
{
	if (strlen(label) >= sizeof(sensor->label))
		return format("a label has at most %zu bytes", sizeof(sensor->label) - 1);
	memset(sensor->label, 0, sizeof(sensor->label));
	memcpy(sensor->label, label, strlen(label));

	return NULL;
}

static const char *parse_key(const char **rest, struct sikonetz3_ldisc_sensor *sensor)
{
	enum key key = key_at(*rest);
	const char *value;

	if (key_flags[key]) {
		if (has_value(*rest))
			return format("%s takes no value; leave it out to switch it off",
				      key_names[key]);
		*rest = strchr(*rest, ',') ? strchr(*rest, ',') + 1 : NULL;
		sensor->flags |= key_flags[key];
		return NULL;
	}
	if (!starts_key(*rest))
		return "the keys are label=, scale=, steps=, check-status and calibration-required";

	*rest = strchr(*rest, '=') + 1;
	value = cut_value(rest, key == KEY_LABEL ? starts_key : starts_no_digit);
	if (key == KEY_LABEL)
		return *sensor->label ? "it has two labels" : set_label(sensor, value);
	if (key == KEY_STEPS)
		return parse_positive(value, (struct scale){ }, &sensor->steps);

	return parse_positive(value, resolution_unit(model_named(sensor->model)),
			      &sensor->resolution);
}

/* Run the driver's own check here, since the driver can name a mistake only in the kernel log. */
static const char *check_sensor(const struct sikonetz3_ldisc_sensor *sensor)
{
	struct sikonetz3_description description = {
		.address = sensor->address,
		.model = model_named(sensor->model),
		.resolution = sensor->resolution,
		.steps = sensor->steps,
		.check_status = sensor->flags & SIKONETZ3_SENSOR_CHECK_STATUS,
	};

	return sikonetz3_check_description(&description, NULL, 0);
}

struct sikonetz3_ldisc_sensor *sensor_at(struct sikonetz3_ldisc_bus *bus, u32 address)
{
	for (u32 i = 0; i < bus->count; i++) {
		if (bus->sensors[i].address == address)
			return &bus->sensors[i];
	}
	bus->sensors[bus->count] = (struct sikonetz3_ldisc_sensor){ .address = address };

	return &bus->sensors[bus->count++];
}

const char *parse_sensor(const char *text, struct sikonetz3_ldisc_bus *bus)
{
	const struct sikonetz3_model *model;
	struct sikonetz3_ldisc_sensor *sensor;
	const char *problem, *name;
	u32 address;

	problem = cut_address(&text, &address);
	if (problem)
		return problem;
	sensor = sensor_at(bus, address);
	if (*sensor->model)
		return "the address is already in use";

	name = cut_value(&text, starts_no_digit);
	model = model_named(name);
	if (!model)
		return unknown_model(name);
	snprintf(sensor->model, sizeof(sensor->model), "%s", model->name);

	while (text && !problem)
		problem = parse_key(&text, sensor);

	return problem ?: check_sensor(sensor);
}

const char *parse_labels(const char *text, const char **labels)
{
	while (text) {
		u32 address;
		const char *problem = cut_address(&text, &address);

		if (problem)
			return problem;
		labels[address] = cut_value(&text, starts_address);
	}

	return NULL;
}

const char *label_of(const struct sikonetz3_ldisc_sensor *sensor)
{
	return *sensor->label ? sensor->label : format("sensor%u", sensor->address);
}

const char *check_labels(const struct sikonetz3_ldisc_bus *bus)
{
	const struct sikonetz3_ldisc_sensor *one, *other, *end = bus->sensors + bus->count;

	for (one = bus->sensors; one < end; one++) {
		for (other = bus->sensors; other < end; other++) {
			if (one != other &&
			    label_fit(label_of(one), label_of(other), other->address))
				return format("'%s' names both address %u and address %u",
					      printable(forever, label_of(one)), one->address,
					      other->address);
		}
	}

	return NULL;
}

static char *format_resolution(const struct sikonetz3_ldisc_sensor *sensor)
{
	struct scale unit = resolution_unit(model_named(sensor->model));
	char *number = format("%.6f", scale_apply(unit, sensor->resolution));
	int len = strlen(number);

	while (number[len - 1] == '0')
		len--;

	return format("%.*s%s", len - (number[len - 1] == '.'), number, scale_unit(unit));
}

char *format_sensor(const struct sikonetz3_ldisc_sensor *sensor)
{
	char *text = format("%u = %s", sensor->address, sensor->model);
	const char *label = sensor->label, *quote = "";

	if (sensor->resolution)
		text = format("%s, scale=%s", text, format_resolution(sensor));
	if (sensor->steps)
		text = format("%s, steps=%u", text, sensor->steps);
	for (enum key key = 0; key < KEYS; key++) {
		if (sensor->flags & key_flags[key])
			text = format("%s, %s", text, key_names[key]);
	}
	if (strpbrk(label, ",#;") || strcmp(plain_text(forever, label), label))
		quote = "\"";

	return *label ? format("%s, label=%s%s%s", text, quote, label, quote) : text;
}
