/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Compatibility with older kernels. No other file tests the kernel's version.
 *
 * The drivers are written for the newest API, and this header supplies that API on older
 * kernels. The functions here have names of their own, because a stable kernel may gain the
 * original function in a backport.
 */
#ifndef POSITION_COMPAT_H
#define POSITION_COMPAT_H

#include <linux/iio/iio.h>
#include <linux/list.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/types.h>
#include <linux/version.h>

#define KERNEL_BEFORE(major, minor) \
	(LINUX_VERSION_MAJOR * 256 + LINUX_VERSION_PATCHLEVEL < (major) * 256 + (minor))

/* The IIO core's private IIO_BUSY_BIT_POS: set in a buffer's flags while a program has it open */
#define IIO_BUFFER_BUSY_BIT 1

#if KERNEL_BEFORE(6, 2)
#define buffer_file_t struct attribute
#define BUFFER_FILE(file) (&(file).dev_attr.attr)
#else
#define buffer_file_t struct iio_dev_attr
#define BUFFER_FILE(file) (&(file))
#endif

#if KERNEL_BEFORE(6, 4)
#define iio_trigger_poll_nested iio_trigger_poll_chained
#endif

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

#if KERNEL_BEFORE(6, 11)
/* Without this function, the SPI core just validates the message again on each use. */
#define devm_spi_optimize_message(...) 0
#endif

#if KERNEL_BEFORE(6, 13)
#define SIKONETZ3_NAMESPACE IIO_SIKONETZ3
#define iio_event_state_t int
#else
#define SIKONETZ3_NAMESPACE "IIO_SIKONETZ3"
#define iio_event_state_t bool
#endif

#if KERNEL_BEFORE(7, 1)
/* All ports share one workqueue, which cannot be changed. */
#define tty_port_linked_wq(...)		NULL
#define tty_port_link_wq(...)		do { } while (0)
#else
#define tty_port_linked_wq(port)	READ_ONCE((port)->buf.flip_wq)
#endif

#if KERNEL_BEFORE(7, 2)
#define ptp_stamp_before(stamps)	timespec64_to_ktime((stamps)->pre_ts)
#define ptp_stamp_after(stamps)		timespec64_to_ktime((stamps)->post_ts)
#else
#define ptp_stamp_before(stamps)	((stamps)->pre_sts.systime)
#define ptp_stamp_after(stamps)		((stamps)->post_sts.systime)
#endif

#if KERNEL_BEFORE(7, 4)
/* The core's private struct iio_demux_table, as it is in all these kernels */
struct compat_demux_entry {
	unsigned int from, to, length;
	struct list_head link;
};

static inline void compat_free_demux_list(struct list_head *list)
{
	struct compat_demux_entry *entry, *next;

	list_for_each_entry_safe(entry, next, list, link)
		kfree(entry);
	INIT_LIST_HEAD(list);
}
#else
/* Leaking a few bytes with each device is better than guessing at the layout. */
#define compat_free_demux_list(...)	do { } while (0)
#endif

#endif
