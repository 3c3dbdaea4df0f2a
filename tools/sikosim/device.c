// SPDX-License-Identifier: GPL-2.0-only
/* A device's memory and its position, whichever protocol asks for them. */

#include "device.h"
#include "words.h"

const char * const sim_model_names[SIM_MODELS] = {
	"msa510-1", "msa111c", "aea111-1", "ma501", "ma10-4-incremental", "ma10-4-ssi",
	"ma10-4-speed", "ma10-4-pieces", "msa501", "msac501", "other",
};

const char * const sim_cell_names[SIM_CELLS] = {
	"address", "calibration", "offset", "direction", "resolution", "decimals",
	"per-revolution", "pulses", "divisor", "index", "switch", "configuration", "zero-point",
	"zero-reads", "boundary", "binary", "filter", "delay", "relative", "factor",
	"encoder-bits", "singleturn-bits", "keys", "language", "format", "store", "encoder-type",
	"unit", "baud",
};

const char * const sim_condition_names[SIM_CONDITIONS] = {
	"power", "frozen", "programming", "status", "target", "off-tape", "cable-break",
	"adjusting", "hot", "implausible", "too-fast", "identifier", "write-ms", "ack-first",
	"refuse", "reject-values", "worn-out", "eeprom-writes",
};

static const char * const habit_names[SIM_HABITS] = {
	[HABIT_REPLY_GAP_US] = "reply-gap-us",
	[HABIT_BROADCAST_GAP_US] = "broadcast-gap-us",
	[HABIT_OWN_BROADCAST] = "own-broadcast",
	[HABIT_RELATCH] = "relatch",
	[HABIT_CYCLE_US] = "cycle-us",
	[HABIT_ALL_VARIANTS] = "all-variants",
	[HABIT_ANSWER] = "answer",
	[HABIT_IGNORE] = "ignore",
	[HABIT_IGNORE_UNKNOWN] = "ignore-unknown",
	[HABIT_SHORT] = "short",
	[HABIT_SHORT_DATA] = "short-data",
	[HABIT_PLAIN_ERRORS] = "plain-errors",
	[HABIT_LONG_ERRORS] = "long-errors",
	[HABIT_BATTERY_BIT] = "battery-bit",
	[HABIT_SIGN_MAGNITUDE] = "sign-magnitude",
	[HABIT_NO_POSITION] = "no-position",
	[HABIT_MSA111C_STATUS] = "msa111c-status",
	[HABIT_CLEAR_ALL] = "clear-all",
	[HABIT_ADDRESS_IN_2C] = "address-in-2c",
	[HABIT_FIRST_SWITCH] = "first-switch",
	[HABIT_UPPER_ONLY] = "upper-only",
	[HABIT_LOWER_ONLY] = "lower-only",
	[HABIT_ODD_NAME] = "odd-name",
	[HABIT_DIVISOR_INDEX] = "divisor-index",
	[HABIT_MEMORY] = "memory",
	[HABIT_BAUD_57200] = "baud-57200",
};

void sim_device_factory_reset(struct sim_device *device)
{
	s32 address = device->cells[CELL_ADDRESS];

	memset(device->cells, 0, sizeof(device->cells));
	/* The MSA510/1's list of defaults does not include its address. */
	if (device->model != SIM_MSA510 || !address)
		address = sim_is(device, MA10) ? 31 : 1;
	device->cells[CELL_ADDRESS] = address;
	device->cells[CELL_RESOLUTION] = 3;
	device->cells[CELL_DECIMALS] = 1;
	device->cells[CELL_FILTER] = 1;
	device->cells[CELL_DELAY] = 6;
	device->cells[CELL_FACTOR] = 10000;
	device->cells[CELL_ENCODER_BITS] = 22;
	device->cells[CELL_SINGLETURN_BITS] = 10;
	device->cells[CELL_CONFIGURATION] = device->model == SIM_AEA111 ? 0x40 : 0;
	device->cells[CELL_BAUD] = sim_is(device, MSA510 | MA10) ? 4800 : 19200;
}

void sim_device_init(struct sim_device *device, enum sim_model model)
{
	static const u8 identifiers[SIM_MODELS] = { 23, 33, 26, 21, 21, 21, 21, 21, 34, 43, 99 };

	memset(device, 0, sizeof(*device));
	device->model = model;
	device->is[SIM_POWER] = 1;
	device->is[SIM_IDENTIFIER] = identifiers[model];
	device->is[SIM_WRITE_MS] = 10;
	sim_device_factory_reset(device);
}

void sim_device_restart(struct sim_device *device)
{
	device->is[SIM_FROZEN] = 0;
	device->is[SIM_PROGRAMMING] = 0;
	device->is[SIM_STATUS] = 0;
	device->is[SIM_TARGET] = 0;
	if (device->model == SIM_MSA510)
		device->cells[CELL_BAUD] = 4800;
	if (device->model == SIM_AEA111)
		device->cells[CELL_CONFIGURATION] &= ~AEA111_JUMP_MONITORING;
}

/* The motion is counted in the factory resolution. Only an MSA510/1 can be set to another. */
s32 sim_device_position(const struct sim_device *device, s64 now)
{
	static const s32 tenths_of_um[] = { 100000, 10000, 1000, 100, 254000, 25400, 2540, 254 };
	s64 cycle = device->habits[HABIT_CYCLE_US] * SIM_US;
	s64 measured = cycle > 0 ? now - sim_modulo(now, cycle) : now;
	s64 counts = sim_travel(&device->motion, measured) - device->cells[CELL_ZERO_POINT];

	if (device->cells[CELL_DIRECTION])
		counts = -counts;
	if (device->model == SIM_MSA510)
		counts = sim_floor_divide(counts * 100,
					  tenths_of_um[device->cells[CELL_RESOLUTION] & 7]);

	return counts + device->cells[CELL_ZERO_READS] + device->cells[CELL_OFFSET];
}

/* The limits are 0.3 m/s for an AEA111/1 (1 um a count) and 5 m/s for an MSA501 (5 um a count). */
bool sim_device_too_fast(const struct sim_device *device)
{
	s64 speed = device->motion.speed < 0 ? -device->motion.speed : device->motion.speed;

	return device->is[SIM_TOO_FAST] || (device->model == SIM_AEA111 && speed > 300000) ||
	       (device->model == SIM_MSA501 && speed > 1000000);
}

/*
 * Return the 8-bit system status register. An AEA111/1 keeps its bits 0, 1 and 3 set until they are
 * acknowledged. In the emulator, setting "status=0" acknowledges them.
 */
int sim_device_status_register(struct sim_device *device)
{
	s32 *is = device->is;

	if (device->model != SIM_AEA111)
		return !!is[SIM_OFF_TAPE] << 0 | !!is[SIM_ADJUSTING] << 4;

	is[SIM_STATUS] |= !!is[SIM_OFF_TAPE] << 0 | !!is[SIM_IMPLAUSIBLE] << 1 |
			  !!is[SIM_CABLE_BREAK] << 3;

	return (is[SIM_STATUS] & 0xff) | !!is[SIM_ADJUSTING] << 4 |
	       sim_device_too_fast(device) << 5;
}

void sim_device_store(struct sim_device *device, enum sim_cell cell, s32 value)
{
	device->is[SIM_EEPROM_WRITES]++;
	if (!device->is[SIM_WORN_OUT])
		device->cells[cell] = value;
}

void sim_device_calibrate(struct sim_device *device, s64 now)
{
	sim_device_store(device, CELL_ZERO_POINT, sim_travel(&device->motion, now));
	device->cells[CELL_ZERO_READS] = device->cells[CELL_CALIBRATION];
}

bool sim_device_set(struct sim_device *device, const char *key, s64 value, s64 now)
{
	int cell = sim_lookup(key, sim_cell_names, SIM_CELLS);
	int condition = sim_lookup(key, sim_condition_names, SIM_CONDITIONS);
	int habit = sim_lookup(key, habit_names, SIM_HABITS);
	/* An MA501 leaves the factory with the master's address, and then never answers. */
	int first_address = device->model != SIM_MA501;

	if (cell < 0 && condition < 0 && habit < 0)
		return sim_motion_set(&device->motion, key, value, now);
	if (value != (s32)value || (cell == CELL_ADDRESS && (value < first_address || value > 31)))
		return false;

	if (cell >= 0)
		device->cells[cell] = value;
	else if (habit >= 0)
		device->habits[habit] = value;
	else
		device->is[condition] = value;

	if (condition == SIM_POWER && !value)
		sim_device_restart(device);
	if (condition == SIM_FROZEN)
		device->frozen_position = sim_device_position(device, now);

	return true;
}
