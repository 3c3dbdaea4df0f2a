// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <string.h>

#include "../../common/clock.h"
#include "axis.h"

#define MAX_WINDOW_SECONDS	1000000

static const struct {
	const char *name;
	double display_units;
} si_units[] = {
	[LENGTH] = { "m", 1000 },
	[ANGLE] = { "rad", 180 / M_PI },
	[SPEED] = { "m/s", 1000 },
	[ROTATION] = { "rad/s", 30 / M_PI },
	[PIECES] = { "pcs", 1 },
};

double display_units_per_si_unit(enum dimension dimension)
{
	return si_units[dimension].display_units;
}

const char *si_unit(enum dimension dimension)
{
	return si_units[dimension].name;
}

bool same_device(const struct siko_axis *a, const struct siko_axis *b)
{
	return a->device.instance == b->device.instance && !strcmp(a->device.id, b->device.id);
}

const char *siko_axis_label(const struct siko_axis *axis)
{
	return axis->label;
}

const char *siko_axis_model(const struct siko_axis *axis)
{
	return axis->model;
}

const char *siko_axis_unit(const struct siko_axis *axis)
{
	return si_unit(axis->dimension);
}

void siko_axis_set_speed_window(struct siko_axis *axis, double seconds)
{
	axis->speed_window = fmin(fmax(seconds, 0), MAX_WINDOW_SECONDS) * SECOND;
}
