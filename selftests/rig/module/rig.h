/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The module siko-rig emulates the hardware that the drivers need: serial ports with sensors, SPI
 * controllers with encoders, a supply and triggers. Tests control this hardware through the files
 * in /sys/kernel/debug/siko-rig. This header has what the module's parts share.
 */
#ifndef RIG_H
#define RIG_H

#include <linux/hrtimer.h>
#include <linux/platform_device.h>
#include <linux/seq_file.h>

#include "../../../drivers/common/compat.h"

#if KERNEL_BEFORE(6, 13)
#define hrtimer_setup(timer, callback, clock, mode)	\
do {							\
	struct hrtimer *set_up = (timer);		\
							\
	hrtimer_init(set_up, clock, mode);		\
	set_up->function = (callback);			\
} while (0)
#endif

#if KERNEL_BEFORE(6, 3)
#define rig_chip_select(spi)	((spi)->chip_select)
#else
#define rig_chip_select(spi)	spi_get_chipselect(spi, 0)
#endif

/**
 * struct rig_file - a file in debugfs
 * @name: the file's name
 * @show: prints the file's contents; may be NULL
 * @obey: runs one written command, and returns NULL or an error message; may be NULL
 * @data: passed to @show and @obey
 */
struct rig_file {
	const char *name;
	void (*show)(struct seq_file *file, void *data);
	const char *(*obey)(char *line, void *data);
	void *data;
};

/*
 * A knob is a number that a test sets by writing NAME=VALUE. The number is an s64 at @offset in a
 * structure. A table of knobs ends with an empty entry.
 */
struct rig_knob {
	const char *name;
	size_t offset;
};

void rig_add_files(struct rig_file *files, unsigned int count);
s64 *rig_find_knob(const struct rig_knob *knobs, const char *name, void *base);

int rig_line_init(void);
void rig_line_exit(void);
void rig_pin_init(void);
void rig_pin_exit(void);
void rig_encoder_init(void);
void rig_spi_init(void);
void rig_spi_reset(void);

extern struct platform_driver rig_line_driver;
extern struct platform_driver rig_spi_driver;
extern struct platform_driver rig_power_driver;
extern struct platform_driver rig_trigger_driver;
extern struct platform_driver rig_consumer_driver;

#endif
