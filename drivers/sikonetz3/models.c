// SPDX-License-Identifier: GPL-2.0-only
/* The models, from SIKO's manuals. */

#include <linux/export.h>
#include <linux/kernel.h>

#include "../common/compat.h"
#include "models.h"
#include "telegram.h"

#define LOW_BYTE	GENMASK(7, 0)
#define MIDDLE_BYTE	GENMASK(15, 8)
#define ALL_BYTES	GENMASK(23, 0)

#define NUMBER(_name, _read, _write, _mask, _min, _max, _flags) {		\
	.name = _name, .read = _read, .write = _write, .mask = _mask,		\
	.min = _min, .max = _max, .flags = _flags,				\
}

#define CHOICE(_name, _read, _write, _choices, _flags) {			\
	.name = _name, .read = _read, .write = _write, .mask = LOW_BYTE,	\
	.max = ARRAY_SIZE(_choices) - 1, .flags = _flags,			\
	.choices = _choices, .choices_name = _name "_available",		\
}

/* 10 mm to 0.01 mm, then 1 inch to 0.001 inch */
const u32 sikonetz3_resolutions_nm[SIKONETZ3_RESOLUTIONS] = {
	10000000, 1000000, 100000, 10000, 25400000, 2540000, 254000, 25400,
};

static const char * const directions[] = { "up", "down" };
static const char * const divisors[] = { "1", "10", "100", "1000" };
static const char * const index_types[] = {
	"long-negative", "long-positive", "short-negative", "short-positive",
};

static const char * const switch_types[] = { "normally-open", "normally-closed", "manual" };

static const struct sikonetz3_setting target =
	NUMBER("raw", 0x10, 0x20, ALL_BYTES, -8388608, 8388607, SIKONETZ3_VOLATILE);
static const struct sikonetz3_setting calibration_value =
	NUMBER("calibration_value", 0x18, 0x28, ALL_BYTES, -8388608, 8388607, SIKONETZ3_MOVES);
static const struct sikonetz3_setting direction =
	CHOICE("count_direction", 0x1d, 0x2d, directions, SIKONETZ3_MOVES);
static const struct sikonetz3_setting resolution =
	NUMBER("scale", 0x1e, 0x2e, LOW_BYTE, 0, SIKONETZ3_RESOLUTIONS - 1, SIKONETZ3_RESCALES);

/* The MA10/4's own */
static const struct sikonetz3_setting reference =
	NUMBER("calibration_value", 0x18, 0x28, ALL_BYTES, -999999, 999999, SIKONETZ3_MOVES);
static const struct sikonetz3_setting offset =
	NUMBER("calibbias", 0x19, 0x29, ALL_BYTES, -999999, 999999, SIKONETZ3_MOVES);
static const struct sikonetz3_setting decimal_places =
	NUMBER("decimal_places", 0x1c, 0x2c, MIDDLE_BYTE, 0, 4, 0);
static const struct sikonetz3_setting display_per_revolution =
	NUMBER("display_per_revolution", 0x1e, 0x2e, ALL_BYTES, 0, 59999, SIKONETZ3_RESCALES);
static const struct sikonetz3_setting pulses_per_revolution =
	NUMBER("pulses_per_revolution", 0x1f, 0x2f, ALL_BYTES, 0, 59999, SIKONETZ3_RESCALES);
static const struct sikonetz3_setting divisor =
	CHOICE("display_divisor", 0x38, 0x39, divisors, SIKONETZ3_RESCALES);
static const struct sikonetz3_setting index_type =
	CHOICE("index_type", 0x6c, 0x6d, index_types, 0);
static const struct sikonetz3_setting reference_switch =
	CHOICE("reference_switch", 0x7e, 0x7f, switch_types, 0);
/* The manual does not say what they do, so they may do anything. */
static const struct sikonetz3_setting configuration_bits =
	NUMBER("configuration_bits", 0x72, 0x73, ALL_BYTES, 0, 0xffffff,
	       SIKONETZ3_RESCALES | SIKONETZ3_HEX);

static const struct sikonetz3_quantity length = {
	.linear = IIO_DISTANCE,
	.resolution_property = "siko,resolution-nanometers",
};

static const struct sikonetz3_quantity position = {
	.linear = IIO_DISTANCE,
	.rotary = IIO_ANGL,
	.resolution_property = "siko,resolution-nanometers",
	.steps_property = "siko,steps-per-revolution",
};

static const struct sikonetz3_quantity speed = {
	.linear = IIO_VELOCITY,
	.rotary = IIO_ANGL_VEL,
	.resolution_property = "siko,resolution-nanometers-per-second",
	.steps_property = "siko,steps-per-revolution-per-second",
};

static const struct sikonetz3_quantity pieces = {
	.linear = IIO_COUNT,
	.resolution_property = "siko,resolution-pieces",
};

static const char * const msa111c_status[24] = {
	[3] = "frozen",
	[5] = "programming",
	[9] = "check-byte-error",
	[10] = "command-error",
	[11] = "value-error",
	[18] = "tape-distance",
	[19] = "temperature-warning",
};

/* The low bits of +99999999 and +99999998, and what they would saturate to */
static const struct sikonetz3_sentinel aea111_sentinels[] = {
	{ 0xf5e0ff, POSITION_TAPE_DISTANCE },
	{ 0xf5e0fe, POSITION_SENSOR_ERROR },
	{ 0x7fffff, POSITION_SENSOR_ERROR },
	{ }
};

#define SENSOR_FEATURES	(SIKONETZ3_FREEZES | SIKONETZ3_CALIBRATES | SIKONETZ3_HAS_STATUS)

/* It shares its identifier with the MA501, which alone has a target. */
#define MA10_4(_variant)							\
	.name = "ma10-4-" _variant, .title = "MA10/4",				\
	.compatible = "siko,ma10-4", .variant = _variant,			\
	.identifier = 21, .refuses = 0x10

/* A bus scan takes the first row that fits, so the order matters. */
const struct sikonetz3_model sikonetz3_models[] = {
	{
		.name = "msa510-1",
		.title = "MSA510/1",
		.compatible = "siko,msa510-1",
		.identifier = 23,
		.features = SENSOR_FEATURES,
		.quantity = &length,
		.resolution = &resolution,
		.settings = { &calibration_value, &direction },
	}, {
		.name = "msa111c",
		.title = "MSA111C",
		.compatible = "siko,msa111c",
		.identifier = 33,
		.features = SENSOR_FEATURES,
		.quantity = &length,
		.fixed_nm = 1000,
		.settings = { &calibration_value, &direction },
		.status_names = msa111c_status,
		.off_tape_status = BIT(18),
	}, {
		.name = "aea111-1",
		.title = "AEA111/1",
		.compatible = "siko,aea111-1",
		.identifier = 26,
		.features = SENSOR_FEATURES,
		.quantity = &length,
		.fixed_nm = 1000,
		.settings = { &calibration_value, &direction },
		.sentinels = aea111_sentinels,
	}, {
		.name = "ma501",
		.title = "MA501",
		.compatible = "siko,ma501",
		.identifier = 21,
		.answers = 0x10,
		.quantity = &position,
		.target = &target,
	}, {
		MA10_4("incremental"),
		.answers = 0x6c,
		.features = SENSOR_FEATURES,
		.quantity = &position,
		.settings = {
			&reference, &offset, &direction, &decimal_places,
			&display_per_revolution, &pulses_per_revolution, &divisor,
			&index_type, &reference_switch, &configuration_bits,
		},
	}, {
		MA10_4("ssi"),
		.answers = 0x1e,
		.features = SENSOR_FEATURES,
		.quantity = &position,
		.settings = {
			&reference, &offset, &direction, &decimal_places,
			&display_per_revolution, &divisor, &configuration_bits,
		},
	}, {
		MA10_4("speed"),
		.answers = 0x1f,
		.features = SIKONETZ3_FREEZES | SIKONETZ3_HAS_STATUS,
		.quantity = &speed,
		.settings = { &decimal_places, &pulses_per_revolution, &configuration_bits },
	}, {
		MA10_4("pieces"),
		.answers = 0x18,
		.features = SENSOR_FEATURES,
		.quantity = &pieces,
		.settings = { &reference, &offset, &direction, &configuration_bits },
	}, {
		.name = "sikonetz3-node",
		.title = "unknown",
		.compatible = "siko,sikonetz3-node",
		.features = SIKONETZ3_MAY_FREEZE,
		.quantity = &position,
	},
	{ }
};
EXPORT_SYMBOL_NS_GPL(sikonetz3_models, SIKONETZ3_NAMESPACE);

/**
 * sikonetz3_check_description() - can a sensor be as described?
 * @sensor: the description
 * @earlier: those already accepted for this bus
 * @count: how many
 *
 * Return: NULL, or what is wrong.
 */
const char *sikonetz3_check_description(const struct sikonetz3_description *sensor,
					const struct sikonetz3_description *earlier,
					unsigned int count)
{
	const struct sikonetz3_model *model = sensor->model;

	if (!sensor->address || sensor->address > SIKONETZ3_MAX_ADDRESS)
		return "the address is outside 1..31";
	while (count--) {
		if (earlier[count].address == sensor->address)
			return "the address is already in use";
	}

	if (sensor->resolution && sensor->steps)
		return "a resolution and steps per revolution exclude each other";
	if (sensor->steps && !model->quantity->steps_property)
		return "this model has no steps per revolution";
	if (sensor->resolution && model->fixed_nm)
		return "this model's resolution is fixed";

	return NULL;
}
EXPORT_SYMBOL_NS_GPL(sikonetz3_check_description, SIKONETZ3_NAMESPACE);
