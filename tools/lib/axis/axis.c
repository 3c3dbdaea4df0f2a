// SPDX-License-Identifier: LGPL-2.1-or-later

#include <math.h>
#include <string.h>

#include "../../common/clock.h"
#include "axis.h"

#define MAX_WINDOW_SECONDS	1000000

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

const char *siko_axis_device(const struct siko_axis *axis)
{
	return axis->device.id;
}

const char *siko_axis_unit(const struct siko_axis *axis)
{
	return si_unit(axis->dimension);
}

void siko_axis_set_speed_window(struct siko_axis *axis, double seconds)
{
	axis->speed_window = fmin(fmax(seconds, 0), MAX_WINDOW_SECONDS) * SECOND;
}
