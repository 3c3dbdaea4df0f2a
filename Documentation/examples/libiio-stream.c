// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print ten scans of a bus in millimetres, with libiio alone. stream.c does it with libsiko.
 *
 *   cc libiio-stream.c -liio -o libiio-stream
 */

#include <err.h>
#include <iio.h>
#include <stdint.h>
#include <stdio.h>

#define SCANS	10

int main(void)
{
	struct iio_context *context = iio_create_default_context();
	struct iio_channel *axes[31];
	struct iio_device *bus;
	struct iio_buffer *buffer;
	double metres[31];
	int count = 0;

	bus = context ? iio_context_find_device(context, "sikonetz3") : NULL;
	if (!bus)
		errx(1, "no sikonetz3 device");

	for (unsigned int i = 0; i < iio_device_get_channels_count(bus); i++) {
		struct iio_channel *channel = iio_device_get_channel(bus, i);

		if (!iio_channel_is_scan_element(channel) ||
		    iio_channel_get_type(channel) != IIO_DISTANCE)
			continue;
		/*
		 * Read the attribute. The scale in libiio's data format cannot report that an axis
		 * has no scale.
		 */
		if (iio_channel_attr_read_double(channel, "scale", &metres[count]))
			errx(1, "%s has no scale", iio_channel_get_id(channel));
		iio_channel_enable(channel);
		axes[count++] = channel;
	}

	/* With a buffer of one scan, each scan is delivered as soon as it is taken. */
	buffer = iio_device_create_buffer(bus, 1, false);
	if (!buffer)
		err(1, "cannot start the buffer");

	for (int scan = 0; scan < SCANS; scan++) {
		if (iio_buffer_refill(buffer) < 0)
			errx(1, "no scan came");

		for (int i = 0; i < count; i++) {
			int32_t counts = *(int32_t *)iio_buffer_first(buffer, axes[i]);

			/* The driver marks a failed reading with INT32_MIN. */
			if (counts == INT32_MIN)
				printf("%12s", "none");
			else
				printf("%12.3f", counts * metres[i] * 1000);
		}
		printf("\n");
	}

	iio_buffer_destroy(buffer);
	iio_context_destroy(context);

	return 0;
}
