// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>

#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "axes.h"
#include "axis-limits.h"
#include "faults.h"

static const char * const device_names[] = { "sikonetz3", "ssi-encoder", "biss-c-encoder" };

static const char * const channel_types[] = {
	[LENGTH] = "distance", [ANGLE] = "angl", [SPEED] = "velocity", [ROTATION] = "anglvel",
	[PIECES] = "count",
};

static struct axes everywhere, wanted;
static const char **gone;
static int gone_count;

static void append(struct axes *axes, const struct axis *axis)
{
	axes->all = grow(axes->all, axes->count + 1, sizeof(*axes->all));
	axes->all[axes->count++] = axis;
}

static bool is_ours(const struct device *device)
{
	for (size_t i = 0; i < ARRAY_SIZE(device_names); i++) {
		if (!strcmp(device->name, device_names[i]))
			return true;
	}

	return false;
}

static bool is_wanted(const struct device *device)
{
	return !options.device || same_text(options.device, device->name) ||
	       same_text(options.device, device->id) || same_text(options.device, device->label);
}

/* The line discipline names the device's parent after the tty. */
static const char *tty_of(const struct device *device)
{
	char path[PATH_MAX], name[64];

	if (options.uri || !realpath(format("/sys/bus/iio/devices/%s", device->id), path) ||
	    sscanf(path, "/sys/devices/sikonetz3-%63[^/]", name) != 1)
		return NULL;

	return tty_path(name);
}

static void note_gone(const struct device *device)
{
	if (!is_wanted(device) || (gone_count && gone[gone_count - 1] == device->id))
		return;

	gone = grow(gone, gone_count + 2, sizeof(*gone));
	gone[gone_count++] = device->id;
	gone[gone_count] = NULL;
}

static void add_axis(const struct channel *channel)
{
	size_t letters = strcspn(channel->id, "0123456789");
	struct axis axis = { channel, channel->device };
	char label[VALUE_SIZE], model[VALUE_SIZE];

	while (strlen(channel_types[axis.dimension]) != letters ||
	       strncmp(channel->id, channel_types[axis.dimension], letters)) {
		if (++axis.dimension == ARRAY_SIZE(channel_types))
			return;
	}
	if (axis_read(&axis, "label", label) || axis_read(&axis, "model", model)) {
		note_gone(axis.device);
		return;
	}

	axis.label = format("%s", label);
	axis.name = printable(forever, label);
	axis.model = printable(forever, model);
	axis.tty = tty_of(axis.device);
	axis.address = atoi(channel->id + letters);
	axis.wanted = is_wanted(axis.device);

	append(&everywhere, memcpy(grow(NULL, 1, sizeof(axis)), &axis, sizeof(axis)));
	if (axis.wanted)
		append(&wanted, everywhere.all[everywhere.count - 1]);
}

struct axes axes_everywhere(void)
{
	struct channel *channels;
	static bool searched;
	int count;

	if (searched)
		return everywhere;
	searched = true;

	channels = channels_find(&count);
	for (int i = 0; i < count; i++) {
		if (is_ours(channels[i].device))
			add_axis(&channels[i]);
	}

	return everywhere;
}

struct axes axes_discover(void)
{
	axes_everywhere();

	return wanted;
}

const char * const *devices_gone(void)
{
	static const char * const none[] = { NULL };

	axes_everywhere();

	return gone ?: none;
}

static struct axes axes_or_exit(void)
{
	struct axes axes = axes_discover();
	const char *hint = options.uri ? "; " IIOD_IS_STATIC : "";

	if (!axes.count && options.device)
		errx(EXIT_USAGE, "no axis is on a device '%s'%s",
		     printable(forever, options.device), hint);
	if (!axes.count)
		errx(EXIT_FAILED, "there is no axis; 'sikoctl doctor' says why%s", hint);

	return axes;
}

/* A number that is one axis's label and another's address could mean either. */
static enum fit fit_of(const char *name, const struct axis *axis)
{
	enum fit fit = label_fit(name, axis->label, axis->address);

	return fit && bus_address(name) ? FIT_EXACT : fit;
}

static enum fit best_fit(const char *name)
{
	struct axes axes = axes_discover();
	enum fit best = FIT_NONE;

	for (int i = 0; i < axes.count; i++) {
		if (fit_of(name, axes.all[i]) > best)
			best = fit_of(name, axes.all[i]);
	}

	return best;
}

bool names_an_axis(const char *name)
{
	return best_fit(name);
}

const struct axis *axis_named(const char *name)
{
	struct axes axes = axes_or_exit();
	const struct axis *found = NULL;
	enum fit best = best_fit(name);
	const char *known = "";

	for (int i = 0; i < axes.count; i++) {
		const struct axis *axis = axes.all[i];

		known = format("%s %s", known, axis->name);
		if (!best || fit_of(name, axis) != best)
			continue;
		if (found)
			errx(EXIT_USAGE,
			     "'%s' fits %s of %s and %s of %s; give a label or --device",
			     printable(forever, name), found->name, found->device->id, axis->name,
			     axis->device->id);
		found = axis;
	}
	if (!found)
		errx(EXIT_USAGE, "no axis is called '%s'; there are:%s%s", printable(forever, name),
		     known, options.uri ? "; " IIOD_IS_STATIC : "");

	return found;
}

struct axes axes_select(char **names)
{
	struct axes chosen = { };

	for (const char * const *id = devices_gone(); !*names && *id; id++)
		warnx("%s, or a part of it, has gone away", *id);
	if (!*names)
		return axes_or_exit();

	for (; *names; names++)
		append(&chosen, axis_named(*names));

	return chosen;
}

bool axis_has(const struct axis *axis, const char *name)
{
	return channel_has(axis->channel, name) || limits_have(axis, name);
}

int axis_read(const struct axis *axis, const char *name, char value[VALUE_SIZE])
{
	return limits_have(axis, name) ? limits_read(axis, name, value) :
					 channel_read(axis->channel, name, value);
}

int axis_write(const struct axis *axis, const char *name, const char *value)
{
	return limits_have(axis, name) ? limits_write(axis, name, value) :
					 channel_write(axis->channel, name, value);
}

/* libiio's own copy is as old as the context, and 0 for a sensor that was silent then. */
int axis_read_scale(const struct axis *axis, struct scale *scale)
{
	char value[VALUE_SIZE] = "0";
	int ret = axis_has(axis, NAME_SCALE) ? axis_read(axis, NAME_SCALE, value) : 0;

	*scale = scale_from_iio(axis->dimension, ret ? 0 : atof(value));

	/* A sensor that will not tell its resolution still has counts. */
	return ret == -EIO ? 0 : ret;
}

const char *axis_read_position(const struct axis *axis, s64 *counts, struct scale *scale)
{
	char value[VALUE_SIZE];
	int ret = axis_read(axis, "raw", value);

	*scale = (struct scale){ axis->dimension };
	if (!ret) {
		*counts = atoll(value);
		ret = axis_read_scale(axis, scale);
	}

	/* The next device gets a removed one's number, and with it its files. */
	if (axis_read(axis, "label", value) || strcmp(value, axis->label))
		return GONE;
	if (!ret)
		return NULL;

	return axis_read(axis, "fault", value) ? GONE : fault_name_behind(ret, value);
}

const char *axis_position_text(const struct axis *axis)
{
	struct scale scale;
	s64 counts;
	const char *fault = axis_read_position(axis, &counts, &scale);

	return fault ? format("nothing (%s)", fault) : format_counts(forever, scale, counts);
}

bool axis_warns(const struct axis *axis)
{
	char value[VALUE_SIZE];

	return axis_has(axis, "warning") && !axis_read(axis, "warning", value) && atoi(value);
}

s64 axis_wrap(const struct axis *axis, s64 *first)
{
	char value[VALUE_SIZE];

	*first = 0;
	if (axis_has(axis, NAME_RANGE_START) && !axis_read(axis, NAME_RANGE_START, value))
		*first = atoll(value);

	return axis_has(axis, "range") && !axis_read(axis, "range", value) ? atoll(value) : 0;
}

void axis_fail(const struct axis *axis, const char *name, int error)
{
	errx(error == -EINVAL || error == -ERANGE ? EXIT_USAGE : EXIT_FAILED, "%s: %s: %s",
	     axis->name, name, explain_error(error));
}
