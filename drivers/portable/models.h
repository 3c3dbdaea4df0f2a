/* SPDX-License-Identifier: GPL-2.0-only */
/* A table of what each SIKONETZ3 model can do. */
#ifndef SIKONETZ3_MODELS_H
#define SIKONETZ3_MODELS_H

#include "fault.h"
#include "portable.h"

#define SIKONETZ3_RESOLUTIONS		8
#define SIKONETZ3_MAX_SETTINGS		10

/* Flags of a setting */
#define SIKONETZ3_VOLATILE		BIT(0)	/* no EEPROM, so no programming mode */
#define SIKONETZ3_MOVES			BIT(1)	/* a change makes the position jump */
#define SIKONETZ3_RESCALES		BIT(2)	/* a change alters the size of a count */
#define SIKONETZ3_HEX			BIT(3)
#define SIKONETZ3_WITH_ADDRESS		BIT(4)	/* a read also returns the address */

/**
 * struct sikonetz3_setting - a value that a sensor lets us read and write
 * @name: the name of its sysfs file
 * @read: the command that reads it
 * @write: the command that writes it
 * @mask: its bits within the 24 data bits
 * @min: its least value; negative if it is signed
 * @max: its greatest value
 * @choices: names of the values 0 to @max, or NULL for a number
 * @available: the name of the sysfs file that lists the choices, or gives the range
 * @flags: the flags of a setting, defined above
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
 * @linear: the channel type, unless @steps_property is given
 * @rotary: the channel type if @steps_property is given
 * @resolution_property: the name of the property that gives the size of a count
 * @steps_property: the name of the property that gives the counts in a turn, or NULL
 */
struct sikonetz3_quantity {
	enum iio_chan_type linear;
	enum iio_chan_type rotary;
	const char *resolution_property;
	const char *steps_property;
};

/*
 * Features of a model. A model that "freezes" holds its position when it hears the freeze
 * broadcast, until that position is read. That is how several axes are read for one instant.
 */
#define SIKONETZ3_FREEZES		BIT(0)
#define SIKONETZ3_MAY_FREEZE		BIT(1)	/* no manual says whether it freezes */
#define SIKONETZ3_CALIBRATES		BIT(2)
#define SIKONETZ3_HAS_STATUS		BIT(3)
#define SIKONETZ3_USES_SPARE_BIT	BIT(4)	/* may set bit 5 of the address byte */
#define SIKONETZ3_ROTARY		BIT(5)	/* reads a ring; its position wraps */
#define SIKONETZ3_BATTERY_BIT		BIT(6)	/* the spare bit is its only status */

/*
 * All displays report the same identifier. These "telling reads" are the commands that tell the
 * displays apart, because each display answers only some of them. search.c has the table.
 */
#define SIKONETZ3_READS_TARGET		BIT(0)
#define SIKONETZ3_READS_REFERENCE	BIT(1)
#define SIKONETZ3_READS_DECIMALS	BIT(2)
#define SIKONETZ3_READS_INDEX		BIT(3)

/* A special value that a sensor sends in place of a position, to report a fault */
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
 * @identifier: the low byte of its reply to SIKONETZ3_IDENTIFY, or 0 to accept any
 * @has: the telling reads that this model must answer
 * @lacks: a telling read that the manual lists only for other variants, or 0
 * @features: the features of a model, defined above
 * @quantity: what it measures
 * @fixed_nm: size of a count, where the model has only one
 * @resolution: the setting that selects from sikonetz3_resolutions_nm[]
 * @target: the setting behind its output channel
 * @settings: the settings that have a sysfs file of their own; ends with NULL
 * @status_names: names of the 24 status bits, where they are documented
 * @off_tape_status: the status bit that says that the sensor is, or was, too far from its tape
 * @void_status: the status bits that mark a position as invalid, although the sensor sends it
 * @latched_status: the bits of @void_status that stay set until they are acknowledged
 * @sentinels: the values that stand for faults, or NULL; ends with POSITION_OK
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
 * @needs_calibration: the axis gives no position until it has been calibrated
 * @unconfirmed: a search of the bus chose @model, but another model would fit too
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
