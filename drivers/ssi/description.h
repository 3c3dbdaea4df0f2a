/* SPDX-License-Identifier: GPL-2.0-only */
/* What the firmware says of an encoder. It does not change after the probe. */
#ifndef SSI_DESCRIPTION_H
#define SSI_DESCRIPTION_H

#include <linux/mod_devicetable.h>
#include <linux/types.h>

#include "../portable/count-size.h"
#include "../portable/frame.h"

struct device;
struct node_reader;

/**
 * struct ssi_model - what a compatible presets
 * @name: for the model attribute
 * @format: no position bits means that the firmware describes the frame
 * @resolution_nm: the factory's resolution
 * @min_hz: the slowest clock that its data sheet allows, or 0
 * @max_hz: the fastest, or 0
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

/* Where an axis wraps */
enum ssi_axis_kind {
	SSI_LINEAR,		/* nowhere, until the user places the wrap */
	SSI_ROTARY,		/* where the user says; at the encoder's first count until then */
	SSI_GEARED,		/* half a range from the calibrated place, or where the user says */
	SSI_COUNTS_TURNS,	/* nowhere */
};

/**
 * struct ssi_description - a model with its node's properties
 * @model: the presets
 * @format: the frame
 * @monoflop_us: least pause between frames
 * @startup_ms: how long its positions are worthless after its power comes on
 * @kind: of the axis
 * @first: the encoder's least count
 * @range: how many counts it has, also if it is linear
 * @single_turn: those are one turn of the encoder
 * @is_angle: the axis turns; otherwise it travels
 * @size: of a count on the axis
 * @inverted: it counts down until told otherwise
 * @needs_calibration: it gives no position without one
 * @refresh_on_read: a frame holds the position of the one before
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
