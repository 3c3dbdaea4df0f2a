// SPDX-License-Identifier: GPL-2.0-only
/* The extra sysfs files of buffer1 to buffer7: sampling_frequency, status_en and synchronous. */

#include <linux/iio/iio.h>
#include <linux/iio/sysfs.h>
#include <linux/kstrtox.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "attribute.h"
#include "compat.h"
#include "streams.h"

static struct stream *stream_of_file(struct device_attribute *attribute)
{
	return to_stream(to_iio_dev_attr(attribute)->buffer);
}

static ssize_t sampling_frequency_show(struct device *dev, struct device_attribute *attribute,
				       char *buf)
{
	struct stream *stream = stream_of_file(attribute);

	guard(spin)(&stream->streams->lock);
	return sample_clock_format_rate(buf, stream->microhertz);
}

static ssize_t sampling_frequency_store(struct device *dev, struct device_attribute *attribute,
					const char *buf, size_t len)
{
	struct stream *stream = stream_of_file(attribute);
	s64 microhertz;
	int ret;

	ret = attribute_parse_decimal(buf, MICRO, &microhertz);
	if (!ret && microhertz)
		ret = sample_clock_check_rate(stream->streams->clock, microhertz);
	if (ret)
		return ret;

	guard(spin)(&stream->streams->lock);
	if (stream->streams->enabled & stream_bit(stream))
		return -EBUSY;
	stream->microhertz = microhertz;

	return len;
}

static ssize_t stream_show_flag(struct stream *stream, const bool *flag, char *buf)
{
	guard(spin)(&stream->streams->lock);
	return sysfs_emit(buf, "%d\n", *flag);
}

static ssize_t stream_store_flag(struct stream *stream, bool *flag, const char *buf, size_t len)
{
	bool value;
	int ret;

	ret = kstrtobool(buf, &value);
	if (ret)
		return ret;

	guard(spin)(&stream->streams->lock);
	if (stream->streams->enabled & stream_bit(stream))
		return -EBUSY;
	*flag = value;

	return len;
}

static ssize_t status_en_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	struct stream *stream = stream_of_file(attribute);

	return stream_show_flag(stream, &stream->layout.has_status, buf);
}

static ssize_t status_en_store(struct device *dev, struct device_attribute *attribute,
			       const char *buf, size_t len)
{
	struct stream *stream = stream_of_file(attribute);

	return stream_store_flag(stream, &stream->layout.has_status, buf, len);
}

static ssize_t synchronous_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	struct stream *stream = stream_of_file(attribute);

	return stream_show_flag(stream, &stream->layout.synchronous, buf);
}

static ssize_t synchronous_store(struct device *dev, struct device_attribute *attribute,
				 const char *buf, size_t len)
{
	struct stream *stream = stream_of_file(attribute);

	return stream_store_flag(stream, &stream->layout.synchronous, buf, len);
}

static IIO_DEVICE_ATTR_RW(sampling_frequency, 0);
static IIO_DEVICE_ATTR_RW(status_en, 0);
static IIO_DEVICE_ATTR_RW(synchronous, 0);

static const buffer_file_t *stream_files[] = {
	BUFFER_FILE(iio_dev_attr_sampling_frequency),
	BUFFER_FILE(iio_dev_attr_status_en),
	BUFFER_FILE(iio_dev_attr_synchronous),
	NULL
};

/* Call before the device is registered. */
void stream_add_files(struct stream *stream)
{
	stream->buffer->attrs = stream_files;
}

void stream_reset_files(struct stream *stream)
{
	guard(spin)(&stream->streams->lock);
	if (stream->streams->enabled & stream_bit(stream))
		return;

	stream->microhertz = 0;
	stream->layout.has_status = false;
	stream->layout.synchronous = false;
}
