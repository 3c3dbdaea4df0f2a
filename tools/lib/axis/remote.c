// SPDX-License-Identifier: LGPL-2.1-or-later
/* The backend for a remote board's devices, which uses libiio 0.x. */

#include <iio.h>
#include <stdio.h>
#include <string.h>

#include "../../common/clock.h"
#include "backend.h"
#include "remote.h"
#include "sigpipe.h"

/*
 * Turn libiio's result into 0 or a negative errno, and notice a lost connection. For a board that
 * does not answer, libiio gives -EPIPE or -ETIMEDOUT, depending on its version. A silent sensor
 * also gives -ETIMEDOUT, but does so before the context's time-out has passed.
 */
static int check_reply(struct siko_context *context, ssize_t ret, s64 asked_at)
{
	bool is_late = context->timeout_ms >= 0 && now_ns() - asked_at >= context->timeout_ms * MS;

	if (ret != -EPIPE && !(ret == -ETIMEDOUT && is_late))
		return ret < 0 ? ret : 0;

	context->has_lost_remote = true;

	return -ENOENT;
}

/* To libiio a time-out of 0 means for ever, so the context's 0 becomes 1 ms. */
void remote_apply_timeout(struct siko_context *context)
{
	SCOPED_SHIELD shield = shield_from_sigpipe();
	int timeout_ms = context->timeout_ms < 0 ? 0 : context->timeout_ms ?: 1;
	s64 asked_at = now_ns();

	if (context->has_lost_remote)
		return;

	check_reply(context, iio_context_set_timeout(context->remote, timeout_ms), asked_at);
}

void remote_disconnect(struct siko_context *context)
{
	SCOPED_SHIELD shield = shield_from_sigpipe();

	iio_context_destroy(context->remote);
	context->remote = NULL;
}

/* iiod lists its devices only to a new connection. */
static int remote_connect(struct siko_context *context)
{
	if (context->remote)
		remote_disconnect(context);
	context->has_lost_remote = false;
	context->remote = iio_create_context_from_uri(context->uri);
	if (!context->remote)
		return context_fail(context, -EHOSTUNREACH, "cannot reach %s: %m", context->uri);
	remote_apply_timeout(context);

	return 0;
}

static int remote_walk(struct siko_context *context, channel_visitor *visit, void *data)
{
	SCOPED_SHIELD shield = shield_from_sigpipe();
	struct siko_axis candidate = { context };
	struct device_info *info = &candidate.device;
	int ret = remote_connect(context);

	for (unsigned int i = 0; !ret && i < iio_context_get_devices_count(context->remote); i++) {
		struct iio_device *device = iio_context_get_device(context->remote, i);

		snprintf(info->id, sizeof(info->id), "%s", iio_device_get_id(device));
		snprintf(info->name, sizeof(info->name), "%s", iio_device_get_name(device) ?: "");
		snprintf(info->label, VALUE_SIZE, "%s", iio_device_get_label(device) ?: "");

		for (unsigned int j = 0; !ret && j < iio_device_get_channels_count(device); j++) {
			struct iio_channel *channel = iio_device_get_channel(device, j);

			snprintf(candidate.channel, sizeof(candidate.channel), "%s",
				 iio_channel_get_id(channel));
			if (!iio_channel_is_output(channel))
				ret = visit(&candidate, data);
		}
	}

	return ret;
}

struct attribute {
	struct iio_device *device;
	struct iio_channel *channel;	/* NULL for an attribute of the device */
	const char *name;
};

static struct iio_device *find_device(const struct siko_context *context, const char *id_or_name)
{
	struct iio_context *remote = context->has_lost_remote ? NULL : context->remote;

	return remote ? iio_context_find_device(remote, id_or_name) : NULL;
}

static bool find_attribute(const struct siko_axis *axis, const char *name, struct attribute *found)
{
	bool is_target = !strcmp(name, "target");

	found->device = find_device(axis->context, axis->device.id);
	if (!found->device)
		return false;

	found->name = is_target ? "raw" : name;
	found->channel = iio_device_find_channel(found->device, axis->channel, is_target);
	if (found->channel && iio_channel_find_attr(found->channel, found->name))
		return true;
	found->channel = NULL;

	return iio_device_find_attr(found->device, found->name);
}

static bool remote_exists(const struct siko_axis *axis, const char *name)
{
	struct attribute attribute;

	return find_attribute(axis, name, &attribute);
}

static int remote_read(const struct siko_axis *axis, const char *name, char *value, size_t size)
{
	SCOPED_SHIELD shield = shield_from_sigpipe();
	s64 asked_at = now_ns();
	struct attribute at;
	ssize_t ret;

	if (!find_attribute(axis, name, &at))
		return -ENOENT;
	ret = at.channel ? iio_channel_attr_read(at.channel, at.name, value, size) :
			   iio_device_attr_read(at.device, at.name, value, size);

	return check_reply(axis->context, ret, asked_at);
}

static int remote_write(const struct siko_axis *axis, const char *name, const char *value)
{
	SCOPED_SHIELD shield = shield_from_sigpipe();
	s64 asked_at = now_ns();
	struct attribute at;
	ssize_t ret;

	if (!find_attribute(axis, name, &at))
		return -ENOENT;
	ret = at.channel ? iio_channel_attr_write(at.channel, at.name, value) :
			   iio_device_attr_write(at.device, at.name, value);

	return check_reply(axis->context, ret, asked_at);
}

/*
 * iiod finds a device by its id, and a later device can get the same id and the same file names. So
 * check the label.
 */
static bool remote_is_present(const struct siko_axis *axis)
{
	char label[VALUE_SIZE];

	return !remote_read(axis, "label", label, sizeof(label)) && !strcmp(label, axis->label);
}

static bool remote_find_trigger(const struct siko_context *context, size_t index,
				char name[VALUE_SIZE])
{
	unsigned int count = context->remote ? iio_context_get_devices_count(context->remote) : 0;

	for (unsigned int i = 0; i < count; i++) {
		const struct iio_device *device = iio_context_get_device(context->remote, i);

		if (iio_device_is_trigger(device) && !index--) {
			snprintf(name, VALUE_SIZE, "%s", iio_device_get_name(device));
			return true;
		}
	}

	return false;
}

static int remote_read_trigger(const struct siko_axis *axis, char name[VALUE_SIZE])
{
	SCOPED_SHIELD shield = shield_from_sigpipe();
	const struct iio_device *device = find_device(axis->context, axis->device.id);
	const struct iio_device *trigger = NULL;
	s64 asked_at = now_ns();
	int ret = device ? iio_device_get_trigger(device, &trigger) : -ENOENT;

	snprintf(name, VALUE_SIZE, "%s", trigger ? iio_device_get_name(trigger) : "");

	/* iiod's libiio takes the empty file of a device with no trigger for an error. */
	return ret == -EIO ? 0 : check_reply(axis->context, ret, asked_at);
}

static int remote_write_trigger(const struct siko_axis *axis, const char *name)
{
	SCOPED_SHIELD shield = shield_from_sigpipe();
	const struct iio_device *device = find_device(axis->context, axis->device.id);
	const struct iio_device *trigger = *name ? find_device(axis->context, name) : NULL;
	s64 asked_at = now_ns();
	int ret = device ? iio_device_set_trigger(device, trigger) : -ENOENT;

	return check_reply(axis->context, ret, asked_at);
}

const struct backend remote_backend = {
	remote_walk, remote_is_present, remote_exists, remote_read, remote_write,
	remote_find_trigger, remote_read_trigger, remote_write_trigger,
};
