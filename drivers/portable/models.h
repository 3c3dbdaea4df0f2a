/* SPDX-License-Identifier: GPL-2.0-only */
/* What each model can do, as data. */
#ifndef SIKONETZ3_MODELS_H
#define SIKONETZ3_MODELS_H

#include "fault.h"
#include "portable.h"

#define SIKONETZ3_RESOLUTIONS		8
#define SIKONETZ3_MAX_SETTINGS		10

/* Flags of a setting */
#define SIKONETZ3_VOLATILE		BIT(0)	/* no EEPROM, no programming mode */
#define SIKONETZ3_MOVES			BIT(1)	/* the position steps when it changes */
#define SIKONETZ3_RESCALES		BIT(2)	/* and a count means something else */
#define SIKONETZ3_HEX			BIT(3)
#define SIKONETZ3_WITH_ADDRESS		BIT(4)	/* its read has the address in the low byte */

/**
 * struct sikonetz3_setting - a value that a sensor lets us read and write
 * @name: its attribute
 * @read: the command that reads it
 * @write: the command that writes it
 * @mask: its bits within the 24 data bits
 * @min: its least value; negative if it is signed
 * @max: its greatest value
 * @choices: names of the values 0 to @max, or NULL for a number
 * @available: the attribute that lists them, or gives the range
 * @flags: see above
 */
struct sikonetz3_setting {
	const char *name;
	u8 read;
	u8 write;
	u32 mask;
	s32 min;
	s32 max;
	const char * const *choices;
	const char *available;
	unsigned int flags;
};

/**
 * struct sikonetz3_quantity - what a model measures, and how its scale is described
 * @linear: channel type with @resolution_property, and with no scale
 * @rotary: channel type with @steps_property
 * @resolution_property: the size of a count
 * @steps_property: counts in a turn; NULL where nothing turns
 */
struct sikonetz3_quantity {
	enum iio_chan_type linear;
	enum iio_chan_type rotary;
	const char *resolution_property;
	const char *steps_property;
};

/* Features of a model */
#define SIKONETZ3_FREEZES		BIT(0)
#define SIKONETZ3_MAY_FREEZE		BIT(1)	/* we have no manual to tell */
#define SIKONETZ3_CALIBRATES		BIT(2)
#define SIKONETZ3_HAS_STATUS		BIT(3)
#define SIKONETZ3_USES_SPARE_BIT	BIT(4)	/* of the address byte; or so it may */
#define SIKONETZ3_ROTARY		BIT(5)	/* its scale is meant to be given in steps */
#define SIKONETZ3_BATTERY_BIT		BIT(6)	/* the spare bit is its only status bit */

/* The reads that tell the displays apart, which all have one identifier */
#define SIKONETZ3_READS_TARGET		BIT(0)
#define SIKONETZ3_READS_REFERENCE	BIT(1)
#define SIKONETZ3_READS_DECIMALS	BIT(2)
#define SIKONETZ3_READS_INDEX		BIT(3)

/* A position that stands for a fault */
struct sikonetz3_sentinel {
	u32 data;
	enum position_fault fault;
};

/**
 * struct sikonetz3_model - a model, or one variant of it
 * @name: for the model attribute and the line discipline
 * @title: as on the type plate
 * @compatible: in the devicetree
 * @variant: its siko,variant; the first row of a compatible is the default
 * @identifier: low byte of its identity, or 0 to accept any
 * @has: the telling reads without which a device is not this model
 * @lacks: a telling read that its manual leaves to other variants, or 0
 * @features: see above
 * @quantity: what it measures
 * @fixed_nm: size of a count, where the model has only one
 * @resolution: the setting that selects from sikonetz3_resolutions_nm[]
 * @target: the setting behind its output channel
 * @settings: those with an attribute of their own
 * @status_names: names of the 24 status bits, where they are documented
 * @off_tape_status: status bit that says that it is, or was, off its tape
 * @void_status: status bits that void a position which it gives all the same
 * @latched_status: those of them that stay until they are acknowledged
 * @sentinels: ends with POSITION_OK
 */
struct sikonetz3_model {
	const char *name;
	const char *title;
	const char *compatible;
	const char *variant;
	u8 identifier;
	u8 has;
	u8 lacks;
	unsigned int features;
	const struct sikonetz3_quantity *quantity;
	u32 fixed_nm;
	const struct sikonetz3_setting *resolution;
	const struct sikonetz3_setting *target;
	const struct sikonetz3_setting *settings[SIKONETZ3_MAX_SETTINGS + 1];
	const char * const *status_names;
	u32 off_tape_status;
	u32 void_status;
	u32 latched_status;
	const struct sikonetz3_sentinel *sentinels;
};

/**
 * struct sikonetz3_description - what the user says is at an address
 * @address: 1 to 31
 * @model: what is expected there
 * @resolution: value of the quantity's resolution property, or 0
 * @steps: value of its steps property, or 0
 * @label: the axis's name, or NULL
 * @check_status: read the status with each position
 * @needs_calibration: the axis starts without a position
 * @unconfirmed: a search chose @model, and another would fit too
 */
struct sikonetz3_description {
	u32 address;
	const struct sikonetz3_model *model;
	u32 resolution;
	u32 steps;
	const char *label;
	bool check_status;
	bool needs_calibration;
	bool unconfirmed;
};

/* Ends with a row that has no name. */
extern const struct sikonetz3_model sikonetz3_models[];
extern const u32 sikonetz3_resolutions_nm[SIKONETZ3_RESOLUTIONS];

enum position_fault sikonetz3_sentinel_fault(const struct sikonetz3_model *model, u32 data);
const char *sikonetz3_check_description(const struct sikonetz3_description *sensor,
					const struct sikonetz3_description *earlier,
					unsigned int count);

#endif
