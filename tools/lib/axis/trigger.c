// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdio.h>
#include <string.h>

#include "../text/names.h"
#include "../text/quote.h"
#include "backend.h"
#include "trigger.h"

/* The pin of the ssi-encoder iio:device3 is the IIO trigger "ssi-encoder-dev3". */
static bool is_pin_of(const struct device_info *device, const char *iio_name)
{
	char pin[VALUE_SIZE];

	snprintf(pin, sizeof(pin), "%s-dev%s", device->name, device->id + strlen("iio:device"));

	return !strcmp(iio_name, pin);
}

static const char *plain_name(const struct siko_axis *axis, const char *iio_name)
{
	if (!*iio_name)
		return TRIGGER_CLOCK;

	return is_pin_of(&axis->device, iio_name) ? TRIGGER_PIN : iio_name;
}

/*
 * Get the trigger choice number @index. Choice 0 is the built-in clock, whose name in the IIO core
 * is empty. The board's IIO triggers follow.
 */
static bool find_choice(const struct siko_axis *axis, size_t index, char iio_name[VALUE_SIZE])
{
	const struct siko_context *context = axis->context;

	*iio_name = 0;

	return !index || backend_of(context)->find_trigger(context, index - 1, iio_name);
}

int trigger_read(const struct siko_axis *axis, char name[VALUE_SIZE])
{
	char iio_name[VALUE_SIZE];
	int ret = backend_of(axis->context)->read_trigger(axis, iio_name);

	snprintf(name, VALUE_SIZE, "%s", ret ? "" : plain_name(axis, iio_name));

	return ret;
}

/* Check the name here, because the IIO core silently takes an unknown name as "no trigger". */
static bool find_iio_name(const struct siko_axis *axis, const char *typed,
			  char iio_name[VALUE_SIZE])
{
	for (size_t i = 0; find_choice(axis, i, iio_name); i++) {
		const char *plain = plain_name(axis, iio_name);

		if ((*iio_name && !strcmp(typed, iio_name)) ||
		    (plain != iio_name && same_text(typed, plain)))
			return true;
	}

	return false;
}

int trigger_write(const struct siko_axis *axis, const char *typed)
{
	const struct backend *backend = backend_of(axis->context);
	char present[VALUE_SIZE], wanted[VALUE_SIZE];
	int ret = backend->read_trigger(axis, present);

	if (ret)
		return ret;
	if (!find_iio_name(axis, typed, wanted))
		return -EINVAL;

	return strcmp(present, wanted) ? backend->write_trigger(axis, wanted) : 0;
}

int trigger_fail(const struct siko_axis *axis)
{
	const char *choices = "", *hint = "; a pin needs 'interrupts' in the device's node";
	char iio_name[VALUE_SIZE];
	SCOPED_POOL pool = { };

	for (size_t i = 0; find_choice(axis, i, iio_name); i++) {
		choices = pool_format(&pool, "%s%s%s", choices, i ? ", " : "",
				      printable(&pool, plain_name(axis, iio_name)));
		if (is_pin_of(&axis->device, iio_name))
			hint = "";
	}

	return context_fail(axis->context, -EINVAL, "%s: its trigger can only be: %s%s", axis->name,
			    choices, hint);
}

bool trigger_is_a_pin(const struct siko_context *context, const char *name)
{
	for (int i = 0; i < context->present; i++) {
		if (is_pin_of(&context->axes[i]->device, name))
			return true;
	}

	return !strcmp(name, TRIGGER_PIN);
}
