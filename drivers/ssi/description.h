/* SPDX-License-Identifier: GPL-2.0-only */
/* An encoder's description, as read from its firmware node. It does not change after the probe. */
#ifndef SSI_DESCRIPTION_H
#define SSI_DESCRIPTION_H

#include <linux/mod_devicetable.h>
#include <linux/types.h>

#include "../portable/count-size.h"
#include "../portable/frame.h"

struct device;
struct node_reader;

/**
 * struct ssi_model - the defaults that a compatible string stands for
 * @name: for the model attribute
 * @format: the fixed frame; if it has no position bits, the firmware node describes the frame
 * @resolution_nm: the factory's resolution
 * @min_hz: the slowest clock that its data sheet allows, or 0
 * @max_hz: the fastest clock that its data sheet allows, or 0
 * @has_preset: it has a zeroing input
 * @biss: it speaks BiSS-C
 */
struct ssi_model {
	const char *name;
	struct ssi_format format;
	u32 resolution_nm;
	u32 min_hz;
	u32 max_hz;
	bool has_preset;
	bool biss;
};

/* The kinds of axis. They differ in where the position wraps. */
enum ssi_axis_kind {
	SSI_LINEAR,		/* no wrap, unless the user sets range_start */
	SSI_ROTARY,		/* at range_start, or at the encoder's first count */
	SSI_GEARED,		/* at range_start, or half a range from the calibrated place */
	SSI_COUNTS_TURNS,	/* no wrap, because the driver counts on past the range */
};

/**
 * struct ssi_description - a model with its node's properties
 * @model: the defaults for its compatible
 * @format: the frame
 * @monoflop_us: the least pause between frames
 * @startup_ms: how long its positions are invalid after its power comes on
 * @kind: where the axis wraps
 * @first: the encoder's least count
 * @range: how many different counts the encoder has; set for a linear encoder too
 * @single_turn: @range is exactly one turn of the encoder
 * @is_angle: the axis turns; otherwise it travels
 * @size: the size of one count on the axis
 * @inverted: the axis counts down, until the user sets count_direction
 * @needs_calibration: the axis gives no position until it has been calibrated
 * @refresh_on_read: each frame holds the position that was latched during the frame before
 */
struct ssi_description {
	const struct ssi_model *model;
	struct ssi_format format;
	u32 monoflop_us;
	u32 startup_ms;
	enum ssi_axis_kind kind;
	s64 first;
	s64 range;
	bool single_turn;
	bool is_angle;
	struct count_size size;
	bool inverted;
	bool needs_calibration;
	bool refresh_on_read;
};

/* models.c */
extern const struct of_device_id ssi_of_match[];
extern const struct spi_device_id ssi_spi_ids[];

/* format.c */
void ssi_parse_frame(struct node_reader *node, struct ssi_format *format, bool biss);
bool ssi_parse_code(struct node_reader *node, struct ssi_format *format);

/* mechanics.c */
void ssi_parse_mechanics(struct node_reader *node, struct ssi_description *described, bool excess);

/* description.c */
int ssi_describe(struct device *dev, struct ssi_description *described);

#endif
