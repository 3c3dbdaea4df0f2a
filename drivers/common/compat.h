/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The only place that tells kernel versions apart. The drivers are written
 * against the newest API; this supplies it on older kernels.
 */
#ifndef POSITION_COMPAT_H
#define POSITION_COMPAT_H

#include <linux/iio/buffer.h>
#include <linux/iio/iio.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/types.h>
#include <linux/version.h>

#define KERNEL_BEFORE(major, minor) (LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if KERNEL_BEFORE(6, 6)
#define tty_flag_t char
#define tty_count_t int
#else
#define tty_flag_t u8
#define tty_count_t size_t
#endif

#if KERNEL_BEFORE(6, 8)
#define serdev_count_t int
#elif KERNEL_BEFORE(6, 9)
#define serdev_count_t ssize_t
#else
#define serdev_count_t size_t
#endif

#ifndef iio_for_each_active_channel
#define iio_for_each_active_channel(indio_dev, bit) \
	for_each_set_bit(bit, indio_dev->active_scan_mask, indio_dev->masklength)
#endif

#if KERNEL_BEFORE(6, 11)
/* Without it the core validates the message again on each use. */
#define devm_spi_optimize_message(dev, spi, message) 0
#endif

#if KERNEL_BEFORE(6, 13)
#define SIKONETZ3_NAMESPACE IIO_SIKONETZ3
#else
#define SIKONETZ3_NAMESPACE "IIO_SIKONETZ3"
#endif

#if KERNEL_BEFORE(6, 16)
#define iio_push_to_buffers_with_ts(indio_dev, data, size, timestamp) \
	iio_push_to_buffers_with_timestamp(indio_dev, data, timestamp)
#endif

#endif
