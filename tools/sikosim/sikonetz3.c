// SPDX-License-Identifier: GPL-2.0-only
/*
 * How a device answers SIKONETZ3 telegrams. Where the manuals leave room, it
 * does what is hardest on a master.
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
	{ SENSORS, 0x18, 0x28, CELL_CALIBRATION, -8388608, 8388607 },
	{ SENSORS | MA10_COUNTING, 0x1d, 0x2d, CELL_DIRECTION, 0, 1 },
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

static int give_position(struct exchange *x)
{
	struct sim_device *device = x->device;
	s32 *is = device->is;
	s32 position = is[SIM_FROZEN] ? device->frozen_position :
					sim_device_position(device, x->now);

	/* A refused read does not release a frozen value. */
	if (device->model == SIM_MSA111C && (is[SIM_OFF_TAPE] || is[SIM_ADJUSTING]))
		return BAD_COMMAND;

	is[SIM_FROZEN] = 0;
	if (device->model == SIM_AEA111 && is[SIM_OFF_TAPE])
		return give(x, 99999999);
	if (device->model == SIM_AEA111 && is[SIM_CABLE_BREAK])
		return give(x, 99999998);

	return give(x, position);
}

static int read_parameter(struct exchange *x, const struct parameter *parameter)
{
	s32 value = x->device->cells[parameter->cell];

	if (parameter->cell == CELL_DECIMALS)
		return give(x, x->device->cells[CELL_ADDRESS] | value << 8);
	/* The manual calls the upper bytes irrelevant. */
	if (parameter->cell == CELL_DIRECTION && x->device->model == SIM_MSA111C)
		return give(x, value | 0xa55a00);

	return give(x, value);
}

static int write_parameter(struct exchange *x, const struct parameter *parameter)
{
	s32 value = parameter->cell == CELL_DECIMALS ? x->data >> 8 & 0xff : x->data;

	if (!x->device->is[SIM_PROGRAMMING])
		return BAD_COMMAND;
	if (value < parameter->min || value > parameter->max)
		return BAD_VALUE;

	sim_device_store(x->device, parameter->cell, value);
	x->wrote = true;

	/* The request's own bytes, which an echo cannot be told from */
	return give(x, x->data);
}

static int obey_parameter(struct exchange *x)
{
	const struct parameter *parameter;

	for (parameter = parameters; parameter < parameters + ARRAY_SIZE(parameters); parameter++) {
		if (!sim_is(x->device, parameter->models))
			continue;
		if (!x->long_request && x->command == parameter->read)
			return read_parameter(x, parameter);
		if (x->long_request && x->command == parameter->write)
			return write_parameter(x, parameter);
	}

	return BAD_COMMAND;
}

static int obey_short(struct exchange *x)
{
	struct sim_device *device = x->device;
	bool has_status = sim_is(device, SENSORS | MA10);
	s32 *is = device->is;

	if (x->command == 0x16)
		return give_position(x);
	if (x->command == 0x1b)
		return give(x, is[SIM_IDENTIFIER] | 3 << 8 | 1 << 16);
	if (x->command == 0x10 && device->model == SIM_MA501)
		return give(x, is[SIM_TARGET]);
	if (x->command == 0x3a && has_status)
		return give(x, is[SIM_STATUS] | is[SIM_FROZEN] << 3 | is[SIM_PROGRAMMING] << 5);

	if (x->command == 0x32 || x->command == 0x33) {
		is[SIM_PROGRAMMING] = x->command == 0x32;
	} else if (x->command == 0x3b && has_status) {
		is[SIM_STATUS] &= 0xff;
	} else if (x->command == 0x48 && sim_is(device, SENSORS | MA10_COUNTING) &&
		   is[SIM_PROGRAMMING]) {
		sim_device_calibrate(device, x->now);
		x->wrote = true;
	} else if (x->command == 0x4f && device->model != SIM_MA501) {
		/* A second freeze does not latch again. */
		if (!is[SIM_FROZEN])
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

static void build_answer(const struct exchange *x, int outcome, struct sim_answer *answer)
{
	static const u8 usual_codes[] = { 0, 0x82, 0x83, 0x85 };
	static const u8 aea111_codes[] = { 0, 0x82, 0x84, 0x88 };
	static const s32 status_bits[] = { 0, 1 << 9, 1 << 10, 1 << 11 };
	struct sim_device *device = x->device;
	s64 write_ns = x->wrote ? device->is[SIM_WRITE_MS] * SIM_MS : 0;
	u8 *byte = answer->bytes;

	device->is[SIM_STATUS] |= status_bits[outcome];
	*byte++ = device->cells[CELL_ADDRESS] | (x->long_reply ? 0 : 0x80);
	if (outcome == DONE)
		*byte++ = x->command;
	else
		*byte++ = (device->model == SIM_AEA111 ? aea111_codes : usual_codes)[outcome];
	if (x->long_reply) {
		*byte++ = x->data;
		*byte++ = x->data >> 8;
		*byte++ = x->data >> 16;
	}
	answer->len = byte - answer->bytes;
	answer->bytes[answer->len] = sim_xor(answer->bytes, answer->len);
	answer->len++;

	answer->at = x->now + (s64)device->cells[CELL_DELAY] * CYCLE_NS;
	if (!device->is[SIM_ACK_FIRST])
		answer->at += write_ns;
	device->deaf_until = x->now + write_ns;
}

void sim_device_hear(struct sim_device *device, const u8 *request, int len, s64 now,
		     struct sim_answer *answer)
{
	struct exchange x = { device, now, request[1], len == 6 };
	bool intact = !sim_xor(request, len);

	answer->len = 0;
	if (!device->is[SIM_POWER] || now < device->deaf_until)
		return;

	if (device->model == SIM_MSA111C)
		device->is[SIM_STATUS] |= !!device->is[SIM_OFF_TAPE] << 18 |
					  !!device->is[SIM_HOT] << 19;

	if (request[0] & 0x40) {
		if (intact && x.command == 0x4f)
			obey(&x);
		return;
	}
	if ((request[0] & 0x3f) != device->cells[CELL_ADDRESS])
		return;

	if (x.long_request)
		x.data = request[2] + request[3] * 256 + (signed char)request[4] * 65536;
	build_answer(&x, intact ? obey(&x) : BAD_CHECK, answer);
}
