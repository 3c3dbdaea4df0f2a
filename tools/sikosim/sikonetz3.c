// SPDX-License-Identifier: GPL-2.0-only
/*
 * How a device answers SIKONETZ3 telegrams. Where the manuals leave room, the device does what is
 * hardest for a master to handle.
 */

#include "device.h"

#define CYCLE_NS	21000

enum { DONE, BAD_CHECK, BAD_COMMAND, BAD_VALUE };

static const struct parameter {
	unsigned long models;
	u8 read, write;
	enum sim_cell cell;
	s32 min, max;
} parameters[] = {
	{ SENSORS | MSA501S, 0x18, 0x28, CELL_CALIBRATION, -8388608, 8388607 },
	{ SENSORS | MSA501S | MA10_COUNTING, 0x1d, 0x2d, CELL_DIRECTION, 0, 1 },
	{ MSA510, 0x1e, 0x2e, CELL_RESOLUTION, 0, 7 },
	{ MA10_COUNTING, 0x18, 0x28, CELL_CALIBRATION, -999999, 999999 },
	{ MA10_COUNTING, 0x19, 0x29, CELL_OFFSET, -999999, 999999 },
	{ MA10 & ~MA10_PIECES, 0x1c, 0x2c, CELL_DECIMALS, 0, 4 },
	{ MA10_INC | MA10_SSI, 0x1e, 0x2e, CELL_PER_REVOLUTION, 0, 59999 },
	{ MA10_INC | MA10_SPEED, 0x1f, 0x2f, CELL_PULSES, 0, 59999 },
	{ MA10_INC | MA10_SSI, 0x38, 0x39, CELL_DIVISOR, 0, 3 },
	{ MA10_INC, 0x6c, 0x6d, CELL_INDEX, 0, 3 },
	{ MA10, 0x72, 0x73, CELL_CONFIGURATION, -8388608, 8388607 },
	{ MA10_INC, 0x7e, 0x7f, CELL_SWITCH, 0, 2 },
};

/* One request and what becomes of it */
struct exchange {
	struct sim_device *device;
	s64 now;
	u8 command;
	bool long_request;
	s32 data;
	bool long_reply;
	bool wrote;
};

static int give(struct exchange *x, s32 data)
{
	x->data = data;
	x->long_reply = true;

	return DONE;
}

static bool has_no_position(const struct sim_device *device)
{
	const s32 *is = device->is;

	if (sim_is(device, MSA501S))
		return is[SIM_OFF_TAPE] || is[SIM_IMPLAUSIBLE] || sim_device_too_fast(device);
	if (sim_is(device, MSA111C))
		return is[SIM_OFF_TAPE] || is[SIM_ADJUSTING];
	if (sim_is(device, AEA111))
		return is[SIM_OFF_TAPE] || is[SIM_CABLE_BREAK];
	/* The MSA510/1's manual describes no such state, so by default it goes on counting. */
	if (sim_is(device, MSA510))
		return is[SIM_OFF_TAPE] && device->habits[HABIT_NO_POSITION];

	return sim_is(device, MA10) && is[SIM_CABLE_BREAK];
}

static int give_position(struct exchange *x)
{
	struct sim_device *device = x->device;
	s32 *is = device->is;
	s32 position = is[SIM_FROZEN] ? device->frozen_position :
					sim_device_position(device, x->now);

	if (has_no_position(device)) {
		position = device->habits[HABIT_NO_POSITION];
		if (!position && device->model == SIM_AEA111)
			position = is[SIM_OFF_TAPE] ? 99999999 : 99999998;
		/* A refused read does not release a frozen value. */
		if (!position)
			return BAD_COMMAND;
	}
	is[SIM_FROZEN] = 0;

	if (position < 0 && device->habits[HABIT_SIGN_MAGNITUDE])
		return give(x, 0x800000 | (-(s64)position & 0x7fffff));

	return give(x, position);
}

static bool has_own_status_bits(const struct sim_device *device)
{
	return device->model == SIM_AEA111 && !device->habits[HABIT_MSA111C_STATUS];
}

static int give_status(struct exchange *x)
{
	s32 *is = x->device->is;

	if (has_own_status_bits(x->device))
		return give(x, (is[SIM_STATUS] & ~0xff) | sim_device_status_register(x->device));

	return give(x, is[SIM_STATUS] | is[SIM_FROZEN] << 3 | is[SIM_PROGRAMMING] << 5);
}

static int read_parameter(struct exchange *x, const struct parameter *parameter)
{
	s32 value = x->device->cells[parameter->cell];

	if (parameter->cell == CELL_DECIMALS)
		return give(x, x->device->cells[CELL_ADDRESS] | value << 8);
	if (parameter->cell == CELL_SWITCH)
		return give(x, value + x->device->habits[HABIT_FIRST_SWITCH]);
	/* The manuals call the upper bytes irrelevant, so fill them with junk. */
	if (parameter->cell == CELL_DIRECTION && sim_is(x->device, MSA111C | MSA501S))
		return give(x, value | 0xa55a00);

	return give(x, value);
}

static int write_parameter(struct exchange *x, const struct parameter *parameter)
{
	s32 value = parameter->cell == CELL_DECIMALS ? x->data >> 8 & 0xff : x->data;

	if (!x->device->is[SIM_PROGRAMMING])
		return BAD_COMMAND;
	if (parameter->cell == CELL_SWITCH)
		value -= x->device->habits[HABIT_FIRST_SWITCH];
	if (parameter->cell == CELL_DECIMALS && x->device->habits[HABIT_ADDRESS_IN_2C] &&
	    (x->data & 0xff) != x->device->cells[CELL_ADDRESS])
		return BAD_VALUE;
	if (value < parameter->min || value > parameter->max)
		return BAD_VALUE;

	sim_device_store(x->device, parameter->cell, value);
	x->wrote = true;

	/* The reply repeats the request's bytes, so a master cannot tell it from an echo. */
	return give(x, x->data);
}

static int obey_parameter(struct exchange *x)
{
	unsigned long plays = BIT(x->device->model);
	const struct parameter *parameter;

	if ((plays & MA10) && x->device->habits[HABIT_ALL_VARIANTS] && !x->long_request)
		plays = MA10;

	for (parameter = parameters; parameter < parameters + ARRAY_SIZE(parameters); parameter++) {
		if (!(plays & parameter->models))
			continue;
		if (!x->long_request && x->command == parameter->read)
			return read_parameter(x, parameter);
		if (x->long_request && x->command == parameter->write)
			return write_parameter(x, parameter);
	}

	if (!x->long_request && x->command && x->command == x->device->habits[HABIT_ANSWER])
		return give(x, 0);

	return BAD_COMMAND;
}

static int obey_short(struct exchange *x)
{
	struct sim_device *device = x->device;
	bool has_status = sim_is(device, SENSORS | MSA501S | MA10);
	s32 *is = device->is;

	if (x->command == 0x16)
		return give_position(x);
	if (x->command == 0x1b)
		return give(x, is[SIM_IDENTIFIER] | 3 << 8 | 1 << 16);
	if (x->command == 0x10 && device->model == SIM_MA501)
		return give(x, is[SIM_TARGET]);
	if (x->command == 0x3a && has_status)
		return give_status(x);

	if (x->command == 0x32 || x->command == 0x33) {
		is[SIM_PROGRAMMING] = x->command == 0x32;
	} else if (x->command == 0x3b && has_status) {
		is[SIM_STATUS] &= device->habits[HABIT_CLEAR_ALL] ? 0 : 0xff;
	} else if (x->command == 0x48 && sim_is(device, SENSORS | MSA501S | MA10_COUNTING) &&
		   is[SIM_PROGRAMMING]) {
		sim_device_calibrate(device, x->now);
		x->wrote = true;
	} else if (x->command == 0x4f && device->model != SIM_MA501) {
		if (!is[SIM_FROZEN] || device->habits[HABIT_RELATCH])
			device->frozen_position = sim_device_position(device, x->now);
		is[SIM_FROZEN] = 1;
	} else {
		return obey_parameter(x);
	}

	return DONE;
}

static int obey(struct exchange *x)
{
	if (x->command == x->device->is[SIM_REFUSE])
		return BAD_COMMAND;
	if (!x->long_request)
		return obey_short(x);
	if (x->device->is[SIM_REJECT_VALUES])
		return BAD_VALUE;

	if (x->command == 0x20 && x->device->model == SIM_MA501) {
		x->device->is[SIM_TARGET] = x->data;
		return give(x, x->data);
	}

	return obey_parameter(x);
}

static void spell_answer(const struct exchange *x, int outcome, struct sim_answer *answer)
{
	static const u8 usual_codes[] = { 0, 0x82, 0x83, 0x85 };
	static const u8 aea111_codes[] = { 0, 0x82, 0x84, 0x88 };
	const struct sim_device *device = x->device;
	const s32 *habits = device->habits;
	bool shortened = x->command == habits[HABIT_SHORT];
	bool is_long = outcome == DONE ? x->long_reply && !shortened : habits[HABIT_LONG_ERRORS];
	u8 *byte = answer->bytes;

	*byte = device->cells[CELL_ADDRESS] | (habits[HABIT_BATTERY_BIT] ? 0x20 : 0);
	if (!is_long && (outcome == DONE || !habits[HABIT_PLAIN_ERRORS]))
		*byte |= 0x80;
	byte++;

	if (outcome != DONE)
		*byte++ = (device->model == SIM_AEA111 ? aea111_codes : usual_codes)[outcome];
	else
		*byte++ = shortened && habits[HABIT_SHORT_DATA] ? x->data : x->command;
	if (is_long) {
		*byte++ = x->data;
		*byte++ = x->data >> 8;
		*byte++ = x->data >> 16;
	}
	answer->len = byte - answer->bytes;
	answer->bytes[answer->len] = sim_xor(answer->bytes, answer->len);
	answer->len++;
}

static void build_answer(const struct exchange *x, int outcome, struct sim_answer *answer)
{
	static const s32 status_bits[] = { 0, 1 << 9, 1 << 10, 1 << 11 };
	struct sim_device *device = x->device;
	s64 write_ns = x->wrote ? device->is[SIM_WRITE_MS] * SIM_MS : 0;

	if (!has_own_status_bits(device))
		device->is[SIM_STATUS] |= status_bits[outcome];
	/*
	 * The manuals say that a position read (0x16) is refused, so that refusal is always sent.
	 */
	if (outcome == BAD_COMMAND && x->command != 0x16 && device->habits[HABIT_IGNORE_UNKNOWN])
		return;

	spell_answer(x, outcome, answer);
	answer->at = x->now + (s64)device->cells[CELL_DELAY] * CYCLE_NS;
	if (!device->is[SIM_ACK_FIRST])
		answer->at += write_ns;
	device->deaf_until = x->now + write_ns;
}

/* Some status bits stay set once their cause has gone. */
static void latch_status(struct sim_device *device)
{
	if (has_own_status_bits(device))
		sim_device_status_register(device);
	else if (sim_is(device, MSA111C | AEA111))
		device->is[SIM_STATUS] |= !!device->is[SIM_OFF_TAPE] << 18 |
					  !!device->is[SIM_HOT] << 19;
}

void sim_device_hear(struct sim_device *device, const u8 *request, int len, s64 now,
		     struct sim_answer *answer)
{
	struct exchange x = { device, now, request[1], len == 6 };
	bool addressed = (request[0] & 0x3f) == device->cells[CELL_ADDRESS];
	bool intact = !sim_xor(request, len);

	answer->len = 0;
	if (!device->is[SIM_POWER] || now < device->deaf_until || !device->cells[CELL_ADDRESS])
		return;

	latch_status(device);
	if (x.command && x.command == device->habits[HABIT_IGNORE])
		return;

	if (request[0] & 0x40) {
		if (intact && x.command == 0x4f &&
		    (addressed || !device->habits[HABIT_OWN_BROADCAST]))
			obey(&x);
		return;
	}
	if (!addressed)
		return;

	if (x.long_request)
		x.data = request[2] + request[3] * 256 + (signed char)request[4] * 65536;
	build_answer(&x, intact ? obey(&x) : BAD_CHECK, answer);
}
