// SPDX-License-Identifier: GPL-2.0-only
/* The table of SIKONETZ3 models and their settings, taken from SIKO's manuals. */

#include "models.h"
#include "setting-names.h"
#include "telegram.h"

#define LOW_BYTE	GENMASK(7, 0)
#define MIDDLE_BYTE	GENMASK(15, 8)
#define ALL_BYTES	GENMASK(23, 0)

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

static const struct sikonetz3_setting target = {
	.name = "raw",
	.read = 0x10, .write = 0x20, .mask = ALL_BYTES,
	.min = -8388608, .max = 8388607,
	.flags = SIKONETZ3_VOLATILE,
};

static const struct sikonetz3_setting calibration_value = {
	.name = NAME_CALIBRATION_VALUE,
	.available = AVAILABLE(NAME_CALIBRATION_VALUE),
	.read = 0x18, .write = 0x28, .mask = ALL_BYTES,
	.min = -8388608, .max = 8388607,
	.flags = SIKONETZ3_MOVES,
};

static const struct sikonetz3_setting direction = {
	.name = NAME_COUNT_DIRECTION,
	.available = AVAILABLE(NAME_COUNT_DIRECTION),
	.read = 0x1d, .write = 0x2d, .mask = LOW_BYTE,
	.choices = directions, .max = ARRAY_SIZE(directions) - 1,
	.flags = SIKONETZ3_MOVES,
};

static const struct sikonetz3_setting resolution = {
	.name = NAME_SCALE,
	.read = 0x1e, .write = 0x2e, .mask = LOW_BYTE,
	.min = 0, .max = SIKONETZ3_RESOLUTIONS - 1,
	.flags = SIKONETZ3_RESCALES,
};

/* The settings from here on belong to the MA10/4. */
static const struct sikonetz3_setting reference = {
	.name = NAME_CALIBRATION_VALUE,
	.available = AVAILABLE(NAME_CALIBRATION_VALUE),
	.read = 0x18, .write = 0x28, .mask = ALL_BYTES,
	.min = -999999, .max = 999999,
	.flags = SIKONETZ3_MOVES,
};

static const struct sikonetz3_setting offset = {
	.name = NAME_CALIBBIAS,
	.available = AVAILABLE(NAME_CALIBBIAS),
	.read = 0x19, .write = 0x29, .mask = ALL_BYTES,
	.min = -999999, .max = 999999,
	.flags = SIKONETZ3_MOVES,
};

static const struct sikonetz3_setting decimal_places = {
	.name = NAME_DECIMAL_PLACES,
	.available = AVAILABLE(NAME_DECIMAL_PLACES),
	.read = 0x1c, .write = 0x2c, .mask = MIDDLE_BYTE,
	.min = 0, .max = 4,
	.flags = SIKONETZ3_WITH_ADDRESS,
};

static const struct sikonetz3_setting display_per_revolution = {
	.name = NAME_DISPLAY_PER_REVOLUTION,
	.available = AVAILABLE(NAME_DISPLAY_PER_REVOLUTION),
	.read = 0x1e, .write = 0x2e, .mask = ALL_BYTES,
	.min = 0, .max = 59999,
	.flags = SIKONETZ3_RESCALES,
};

static const struct sikonetz3_setting pulses_per_revolution = {
	.name = NAME_PULSES_PER_REVOLUTION,
	.available = AVAILABLE(NAME_PULSES_PER_REVOLUTION),
	.read = 0x1f, .write = 0x2f, .mask = ALL_BYTES,
	.min = 0, .max = 59999,
	.flags = SIKONETZ3_RESCALES,
};

static const struct sikonetz3_setting divisor = {
	.name = NAME_DISPLAY_DIVISOR,
	.available = AVAILABLE(NAME_DISPLAY_DIVISOR),
	.read = 0x38, .write = 0x39, .mask = LOW_BYTE,
	.choices = divisors, .max = ARRAY_SIZE(divisors) - 1,
	.flags = SIKONETZ3_RESCALES,
};

static const struct sikonetz3_setting index_type = {
	.name = NAME_INDEX_TYPE,
	.available = AVAILABLE(NAME_INDEX_TYPE),
	.read = 0x6c, .write = 0x6d, .mask = LOW_BYTE,
	.choices = index_types, .max = ARRAY_SIZE(index_types) - 1,
};

static const struct sikonetz3_setting reference_switch = {
	.name = NAME_REFERENCE_SWITCH,
	.available = AVAILABLE(NAME_REFERENCE_SWITCH),
	.read = 0x7e, .write = 0x7f, .mask = LOW_BYTE,
	.choices = switch_types, .max = ARRAY_SIZE(switch_types) - 1,
};

/* The manual does not say what these bits do, so assume that they can change the scale. */
static const struct sikonetz3_setting configuration_bits = {
	.name = NAME_CONFIGURATION_BITS,
	.available = AVAILABLE(NAME_CONFIGURATION_BITS),
	.read = 0x72, .write = 0x73, .mask = ALL_BYTES,
	.min = 0, .max = 0xffffff,
	.flags = SIKONETZ3_RESCALES | SIKONETZ3_HEX,
};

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

/* The available excerpts of the MSAC501's manual describe no bit above 11. */
static const char * const msac501_status[24] = {
	[3] = "frozen",
	[5] = "programming",
	[9] = "check-byte-error",
	[10] = "command-error",
	[11] = "value-error",
};

static const char * const aea111_status[24] = {
	"tape-distance", "position-jump", "config-input", "cable-break", "aligning", "too-fast",
};

static const char * const ma501_status[24] = { "battery" };

/*
 * A related sensor sends this value when it is off its tape. The value cannot be a true position
 * here, as it is ten times the length of an MSA510/1's tape.
 */
static const struct sikonetz3_sentinel msa510_sentinels[] = {
	{ 5555555, POSITION_TAPE_DISTANCE },
	{ }
};

/*
 * The AEA111/1 reports faults as +99999999 and +99999998, which do not fit 24 bits. These are
 * the low 24 bits of each number, and the greatest 24-bit value in case the device saturates.
 */
static const struct sikonetz3_sentinel aea111_sentinels[] = {
	{ 0xf5e0ff, POSITION_TAPE_DISTANCE },
	{ 0xf5e0fe, POSITION_SENSOR_ERROR },
	{ 0x7fffff, POSITION_SENSOR_ERROR },
	{ }
};

#define SENSOR_FEATURES	(SIKONETZ3_FREEZES | SIKONETZ3_CALIBRATES | SIKONETZ3_HAS_STATUS)

/* The MA10/4's variants share their identifier with each other and with the MA501. */
#define MA10_4(_name, _variant)							\
	.name = _name, .title = "MA10/4", .compatible = "siko,ma10-4",		\
	.variant = _variant, .identifier = 21

/* A search of the bus takes the first row that fits, so the order matters. */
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
		.sentinels = msa510_sentinels,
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
		.status_names = aea111_status,
		.off_tape_status = BIT(0),
		.void_status = GENMASK(5, 0),
		.latched_status = BIT(0) | BIT(1) | BIT(3),
		.sentinels = aea111_sentinels,
	}, {
		/* This row and the next are written from excerpts of the manuals. */
		.name = "msa501",
		.title = "MSA501",
		.compatible = "siko,msa501",
		.identifier = 34,
		.features = SENSOR_FEATURES,
		.quantity = &position,
		.settings = { &calibration_value, &direction },
	}, {
		.name = "msac501",
		.title = "MSAC501",
		.compatible = "siko,msac501",
		.identifier = 43,
		.features = SENSOR_FEATURES | SIKONETZ3_ROTARY,
		.quantity = &position,
		.settings = { &calibration_value, &direction },
		.status_names = msac501_status,
	}, {
		.name = "ma501",
		.title = "MA501",
		.compatible = "siko,ma501",
		.identifier = 21,
		.has = SIKONETZ3_READS_TARGET,
		/*
		 * The manual says that the battery status travels "with every query". The spare
		 * bit is the only bit that is free to carry it.
		 */
		.features = SIKONETZ3_USES_SPARE_BIT | SIKONETZ3_BATTERY_BIT,
		.quantity = &position,
		.target = &target,
		.status_names = ma501_status,
	}, {
		MA10_4("ma10-4-incremental", "incremental"),
		.has = SIKONETZ3_READS_INDEX,
		.features = SENSOR_FEATURES,
		.quantity = &position,
		.settings = {
			&reference, &offset, &direction, &decimal_places,
			&display_per_revolution, &pulses_per_revolution, &divisor,
			&index_type, &reference_switch, &configuration_bits,
		},
	}, {
		MA10_4("ma10-4-ssi", "ssi"),
		.has = SIKONETZ3_READS_REFERENCE | SIKONETZ3_READS_DECIMALS,
		.lacks = SIKONETZ3_READS_INDEX,
		.features = SENSOR_FEATURES,
		.quantity = &position,
		.settings = {
			&reference, &offset, &direction, &decimal_places,
			&display_per_revolution, &divisor, &configuration_bits,
		},
	}, {
		MA10_4("ma10-4-speed", "speed"),
		.has = SIKONETZ3_READS_DECIMALS,
		.lacks = SIKONETZ3_READS_REFERENCE,
		.features = SIKONETZ3_FREEZES | SIKONETZ3_HAS_STATUS,
		.quantity = &speed,
		.settings = { &decimal_places, &pulses_per_revolution, &configuration_bits },
	}, {
		MA10_4("ma10-4-pieces", "pieces"),
		.has = SIKONETZ3_READS_REFERENCE,
		.lacks = SIKONETZ3_READS_DECIMALS,
		.features = SENSOR_FEATURES,
		.quantity = &pieces,
		.settings = { &reference, &offset, &direction, &configuration_bits },
	}, {
		.name = "sikonetz3-node",
		.title = "unknown",
		.compatible = "siko,sikonetz3-node",
		.features = SIKONETZ3_MAY_FREEZE | SIKONETZ3_USES_SPARE_BIT,
		.quantity = &position,
	},
	{ }
};

/* The fault that a position reply's @data stands for on @model, or POSITION_OK */
enum position_fault sikonetz3_sentinel_fault(const struct sikonetz3_model *model, u32 data)
{
	const struct sikonetz3_sentinel *sentinel;

	for (sentinel = model->sentinels; sentinel && sentinel->fault; sentinel++) {
		if (sentinel->data == data)
			return sentinel->fault;
	}

	return POSITION_OK;
}

/**
 * sikonetz3_check_description() - check that a sensor's description is possible
 * @sensor: the description
 * @earlier: the descriptions already accepted for this bus
 * @count: the number of entries in @earlier
 *
 * Return: NULL, or a text that says what is wrong.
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
	if (sensor->check_status && !model->void_status)
		return "only an AEA111/1 has its status checked";

	return NULL;
}
