// SPDX-License-Identifier: GPL-2.0-only
/*
 * How a device answers in service mode. Commands have a fixed length and no terminator, and the
 * same letter means different things to different models.
 */

#include <ctype.h>

#include "service.h"

enum operation {
	TEXT,		/* reply with @format */
	GET,		/* print the cell with @format */
	PUT,		/* the digits, @min to @max, go into the cell */
	PUT_FIXED,	/* @min goes into the cell */
	POSITION,
	TRAVEL,
	RESOLUTION,
	BAUD,
	DIVISOR,
	STATUS,
	FLAGS,
	PUT_FLAGS,
	PUT_BAUD,
	MONITOR,	/* monitor jumps if @min is 1, and the speed if it is 0 */
	MEMORY,
	CALIBRATE,
	ALIGN,
	RESTART,
	FACTORY_RESET,
};

#define GETS(models, name, cell, format)	{ models, name, 0, GET, format, cell }
#define PUTS(models, name, digits, cell, min, max) \
	{ models, name, digits, PUT, ">", cell, min, max }

static const struct command {
	unsigned long models;
	const char *name;
	int digits;
	enum operation operation;
	const char *format;
	enum sim_cell cell;
	s32 min, max;
} commands[] = {
	{ MSA510, "A0", 0, TEXT, "MSA510/1>" },
	{ MSA510, "A1", 0, TEXT, "V0.03>" },
	{ MSA510, "B", 0, TRAVEL, "%06d" },
	{ MSA510, "C", 2, MEMORY, "%04x" },
	GETS(MSA510, "E1", CELL_ZERO_POINT, "%+08d>"),
	GETS(MSA510, "E2", CELL_CALIBRATION, "%+08d>"),
	GETS(MSA510, "E3", CELL_BOUNDARY, "%+08d>"),
	PUTS(MSA510, "F1", 8, CELL_ZERO_POINT, -9999999, 9999999),
	PUTS(MSA510, "F2", 8, CELL_CALIBRATION, -9999999, 9999999),
	PUTS(MSA510, "F3", 8, CELL_BOUNDARY, -9999999, 9999999),
	{ MSA510, "G", 0, RESOLUTION },
	PUTS(MSA510, "H", 1, CELL_RESOLUTION, 0, 7),
	GETS(MSA510, "I", CELL_ADDRESS, "Adr.%02d>"),
	PUTS(MSA510, "J", 2, CELL_ADDRESS, 1, 31),
	PUTS(MSA510, "N", 1, CELL_BINARY, 0, 1),
	{ MSA510, "Q", 0, BAUD, "%06d" },
	{ MSA510, "V", 6, PUT_BAUD, ">" },
	{ MSA510 | MA10, "S", 0, FACTORY_RESET, ">" },
	{ MSA510 | MSA111C | MA10_COUNTING, "L", 0, CALIBRATE, ">" },
	{ MSA510 | MSA111C | MA10, "Z", 0, POSITION, "%+08d>" },
	{ SENSORS | MA10, "K", 0, RESTART },

	{ MSA111C, "A0", 0, TEXT, "MSA111C-SN3>" },
	{ MSA111C, "A1", 0, TEXT, "V1.00>" },
	{ MSA111C, "A2", 0, TEXT, "123456789>" },
	{ MSA111C, "C", 3, MEMORY, "0x%02x>" },
	{ MSA111C, "I", 3, MEMORY, "0x%02x>" },
	GETS(MSA111C, "G", CELL_ADDRESS, "Adr.%02d>"),
	PUTS(MSA111C, "H", 2, CELL_ADDRESS, 1, 31),
	{ MSA111C, "M", 0, TEXT, "+31C" },
	{ MSA111C, "P0", 0, TEXT, "+1024>" },
	{ MSA111C, "P1", 0, TEXT, "-0512>" },
	GETS(MSA111C, "P2", CELL_DELAY, "%+05d>"),
	PUTS(MSA111C, "R2", 3, CELL_DELAY, 1, 250),
	{ MSA111C, "S10110", 0, TEXT, ">" },
	{ MSA111C, "S11010", 0, TEXT, ">" },
	{ MSA111C, "S00111", 0, TEXT, ">" },
	{ MSA111C, "S20122", 0, TEXT, ">" },
	{ MSA111C, "T4", 0, PUT_FIXED, ">", CELL_FILTER, 0 },
	{ MSA111C, "T5", 0, PUT_FIXED, ">", CELL_FILTER, 1 },
	{ MSA111C, "Y1", 0, TEXT, "0x03>" },
	PUTS(SENSORS | MA10_COUNTING, "T", 1, CELL_DIRECTION, 0, 1),

	{ MSA111C | AEA111 | MA10, "B", 0, TRAVEL, "%+08d>" },
	GETS(MSA111C | AEA111, "E2", CELL_ZERO_POINT, "%+08d>"),
	GETS(MSA111C | AEA111, "E3", CELL_CALIBRATION, "%+08d>"),
	GETS(MSA111C | AEA111, "E4", CELL_BOUNDARY, "%+08d>"),
	PUTS(MSA111C, "F2", 8, CELL_ZERO_POINT, -8388608, 8388607),
	PUTS(MSA111C, "F3", 8, CELL_CALIBRATION, -8388608, 8388607),
	PUTS(MSA111C, "F4", 8, CELL_BOUNDARY, -8388608, 8388607),
	PUTS(AEA111, "F2", 8, CELL_ZERO_POINT, -9999999, 9999999),
	PUTS(AEA111, "F3", 8, CELL_CALIBRATION, -9999999, 9999999),
	PUTS(AEA111, "F4", 8, CELL_BOUNDARY, -9999999, 9999999),
	{ MSA111C | AEA111, "S00000", 0, CALIBRATE, ">" },
	{ MSA111C | AEA111, "S00100", 0, ALIGN, ">" },
	{ MSA111C | AEA111, "S11100", 0, FACTORY_RESET, ">" },
	{ MSA111C | AEA111, "X", 0, STATUS, "0x%02x>" },
	{ MSA111C | AEA111, "Y0", 0, FLAGS, "0x%02x>" },

	{ AEA111, "A0", 0, TEXT, "AEA111/1>" },
	{ AEA111, "A1", 0, TEXT, "V1.02>" },
	GETS(AEA111, "M", CELL_ADDRESS, "%02d>"),
	PUTS(AEA111, "N", 2, CELL_ADDRESS, 1, 31),
	{ AEA111, "R0_", 8, PUT_FLAGS, ">" },
	{ AEA111, "S01001", 0, TEXT, ">" },
	{ AEA111, "S01002", 0, TEXT, ">" },
	{ AEA111, "S01003", 0, MONITOR, ">", .min = 1 },
	{ AEA111, "S01004", 0, MONITOR, ">" },
	{ AEA111, "Z", 0, POSITION, "%+09d>" },

	{ MA10, "A0", 0, TEXT, "MA10/4>" },
	{ MA10, "A1", 0, TEXT, "MA10/4 V3.01>" },
	{ MA10_INC, "A2", 0, TEXT, "INC   >" },
	{ MA10_SSI, "A2", 0, TEXT, "SSI   >" },
	{ MA10_SPEED, "A2", 0, TEXT, "DREH  >" },
	{ MA10_PIECES, "A2", 0, TEXT, "STK   >" },
	GETS(MA10_COUNTING, "E2", CELL_CALIBRATION, "%+08d>"),
	GETS(MA10_COUNTING, "E3", CELL_OFFSET, "%+08d>"),
	GETS(MA10_COUNTING, "E4", CELL_RELATIVE, "%+08d>"),
	GETS(MA10_SSI, "E5", CELL_ZERO_POINT, "%+08d>"),
	GETS(MA10 & ~MA10_INC, "E6", CELL_FACTOR, "%+08d>"),
	PUTS(MA10_COUNTING, "F2", 7, CELL_CALIBRATION, -999999, 999999),
	PUTS(MA10_COUNTING, "F3", 7, CELL_OFFSET, -999999, 999999),
	PUTS(MA10_COUNTING, "F4", 7, CELL_RELATIVE, -999999, 999999),
	PUTS(MA10_SSI, "F5", 7, CELL_ZERO_POINT, -999999, 999999),
	PUTS(MA10 & ~MA10_INC, "F6", 7, CELL_FACTOR, 1, 999999),
	GETS(MA10_INC | MA10_SSI, "G0", CELL_PER_REVOLUTION, "%05d>"),
	GETS(MA10_INC | MA10_SPEED, "G1", CELL_PULSES, "%05d>"),
	GETS(MA10 & ~MA10_PIECES, "G2", CELL_DECIMALS, "%05d>"),
	GETS(MA10, "G3", CELL_BAUD, "%05d>"),
	GETS(MA10_SSI, "G4", CELL_ENCODER_BITS, "%05d>"),
	GETS(MA10_SSI, "G5", CELL_SINGLETURN_BITS, "%05d>"),
	{ MA10_INC | MA10_SSI, "G6", 0, DIVISOR, "%05d>" },
	PUTS(MA10_INC | MA10_SSI, "H0", 5, CELL_PER_REVOLUTION, 0, 59999),
	PUTS(MA10_INC | MA10_SPEED, "H1", 5, CELL_PULSES, 0, 59999),
	PUTS(MA10 & ~MA10_PIECES, "H2", 5, CELL_DECIMALS, 0, 4),
	PUTS(MA10_SSI, "H4", 5, CELL_ENCODER_BITS, 5, 25),
	PUTS(MA10_SSI, "H5", 5, CELL_SINGLETURN_BITS, 5, 19),
	PUTS(MA10_COUNTING, "I", 3, CELL_KEYS, 0, 311),
	PUTS(MA10, "J", 1, CELL_LANGUAGE, 0, 1),
	PUTS(MA10_SSI, "M", 3, CELL_FORMAT, 0, 111),
	PUTS(MA10_SPEED, "M", 3, CELL_FORMAT, 0, 7),
	{ MA10, "N", 0, TEXT, "1A>" },
	PUTS(MA10_INC | MA10_PIECES, "O", 1, CELL_STORE, 0, 1),
	PUTS(MA10_SSI, "P", 1, CELL_ENCODER_TYPE, 0, 3),
	PUTS(MA10_INC, "U", 1, CELL_INDEX, 0, 3),
	PUTS(MA10_INC, "V", 1, CELL_SWITCH, 0, 2),
	PUTS(MA10, "X", 1, CELL_UNIT, 0, 6),
	PUTS(MA10_INC | MA10_SSI, "Y", 1, CELL_DIVISOR, 0, 3),
};

static int flag_register(const struct sim_device *device)
{
	const s32 *cells = device->cells;
	int flags =
		cells[CELL_CONFIGURATION] | cells[CELL_DIRECTION] << 1 | cells[CELL_FILTER] << 5;

	return device->model == SIM_AEA111 ? flags | !cells[CELL_BINARY] << 2 : flags;
}

static void put_flags(struct sim_device *device, int flags)
{
	sim_device_store(device, CELL_CONFIGURATION, flags & ~0x26);
	device->cells[CELL_DIRECTION] = flags >> 1 & 1;
	device->cells[CELL_BINARY] = !(flags & 4);
	device->cells[CELL_FILTER] = flags >> 5 & 1;
}

static int position(const struct sim_device *device, s64 now)
{
	if (device->habits[HABIT_NO_POSITION] && device->is[SIM_OFF_TAPE])
		return device->habits[HABIT_NO_POSITION];
	if (device->model == SIM_AEA111 && device->is[SIM_OFF_TAPE])
		return 99999999;
	if (device->model == SIM_AEA111 && device->is[SIM_CABLE_BREAK])
		return 99999998;

	return sim_device_position(device, now);
}

static int spell_baud(const struct sim_device *device, int baud)
{
	return baud == 57600 && device->habits[HABIT_BAUD_57200] ? 57200 : baud;
}

static bool put_baud(struct sim_device *device, s64 spelt)
{
	static const int rates[] = { 4800, 9600, 19200, 38400, 57600, 115200 };

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		if (spelt == spell_baud(device, rates[i])) {
			sim_device_store(device, CELL_BAUD, rates[i]);
			return true;
		}
	}

	return false;
}

static int memory_cell(const struct sim_device *device, s64 address)
{
	if (device->habits[HABIT_MEMORY])
		return device->habits[HABIT_MEMORY] & 0xffff;

	/* The real layout is not published, so give the low bytes of the emulator's cells. */
	return address >= 0 && address < SIM_CELLS ? device->cells[address] & 0xff : 0xff;
}

/*
 * Carry out @command. Return the reply's printf format, or NULL for no reply. @value brings the
 * command's number, and is set to the number that the format prints.
 */
static const char *run(struct sim_device *device, const struct command *command, s64 *value,
		       s64 now)
{
	static const char * const resolutions[] = {
		"0/ 10>", "1/  1>", "2/0.1>", "3/0.01>", "4/ 1i>", "5/0.1i>", "6/0.01i>",
		"7/0.001i>",
	};
	static const int divisors[] = { 1, 10, 100, 1000 };

	switch (command->operation) {
	case TEXT:
		if (device->habits[HABIT_ODD_NAME] &&
		    (!strcmp(command->name, "A0") || !strcmp(command->name, "A2")))
			return "HW0815>";
		break;
	case GET:
		*value = device->cells[command->cell];
		break;
	case PUT:
		if (*value < command->min || *value > command->max)
			return "?";
		sim_device_store(device, command->cell, *value);
		break;
	case PUT_FIXED:
		sim_device_store(device, command->cell, command->min);
		break;
	case POSITION:
		*value = position(device, now);
		break;
	case TRAVEL:
		*value = sim_travel(&device->motion, now);
		break;
	case RESOLUTION:
		return resolutions[device->cells[CELL_RESOLUTION] & 7];
	case DIVISOR:
		*value = device->cells[CELL_DIVISOR] & 3;
		if (!device->habits[HABIT_DIVISOR_INDEX])
			*value = divisors[*value];
		break;
	case BAUD:
		*value = spell_baud(device, device->cells[CELL_BAUD]);
		break;
	case PUT_BAUD:
		return put_baud(device, *value) ? command->format : "?";
	case MONITOR:
		device->cells[CELL_CONFIGURATION] &= ~AEA111_JUMP_MONITORING;
		device->cells[CELL_CONFIGURATION] |= command->min ? AEA111_JUMP_MONITORING : 0;
		break;
	case STATUS:
		*value = sim_device_status_register(device);
		break;
	case FLAGS:
		*value = flag_register(device);
		break;
	case PUT_FLAGS:
		put_flags(device, *value);
		break;
	case MEMORY:
		*value = memory_cell(device, *value);
		break;
	case CALIBRATE:
		sim_device_calibrate(device, now);
		break;
	case ALIGN:
		device->is[SIM_ADJUSTING] = 1;
		break;
	case RESTART:
		sim_device_restart(device);
		break;
	case FACTORY_RESET:
		sim_device_factory_reset(device);
		device->is[SIM_EEPROM_WRITES]++;
		break;
	}

	return command->format;
}

/*
 * Return the command that the received characters complete, or NULL. With NULL, @possible says
 * whether further characters could still complete a command.
 */
static const struct command *match(const struct sim_service *service, bool *possible)
{
	const struct command *command;
	int name_len;

	*possible = false;
	for (command = commands; command < commands + ARRAY_SIZE(commands); command++) {
		name_len = strlen(command->name);
		if (!sim_is(service->device, command->models) ||
		    strncmp(service->command, command->name,
			    service->len < name_len ? service->len : name_len))
			continue;
		if (service->len == name_len + command->digits)
			return command;
		*possible = true;
	}

	return NULL;
}

/* Return @byte in upper case. A letter in a case that the device refuses becomes '#'. */
static char fold_case(const struct sim_device *device, unsigned char byte)
{
	if (device->habits[isupper(byte) ? HABIT_LOWER_ONLY : HABIT_UPPER_ONLY] && isalpha(byte))
		return '#';

	return toupper(byte);
}

/* Return whether @code names @command by the ASCII codes of its first one or two characters. */
static bool is_meant(const char *command, s32 code)
{
	return code && (code == command[0] || code == command[0] * 256 + command[1]);
}

void sim_service_receive(struct sim_service *service, char byte, s64 now,
			 struct sim_answer *answer)
{
	const struct command *command;
	const char *format = "?";
	bool possible;
	s64 value = 0;

	answer->len = 0;
	answer->at = now;
	if (!service->device->is[SIM_POWER] || now < service->device->deaf_until)
		return;

	service->command[service->len++] = fold_case(service->device, byte);
	service->command[service->len] = 0;
	command = match(service, &possible);
	if (!command && possible)
		return;
	service->len = 0;

	if (is_meant(service->command, service->device->habits[HABIT_IGNORE]))
		return;
	if (is_meant(service->command, service->device->is[SIM_REFUSE]))
		command = NULL;

	if (command && (!command->digits ||
			sim_to_number(service->command + strlen(command->name),
				      command->operation == PUT_FLAGS ? 2 : 10, &value)))
		format = run(service->device, command, &value, now);
	if (!format || (*format == '?' && service->device->habits[HABIT_IGNORE_UNKNOWN]))
		return;

	answer->len = snprintf((char *)answer->bytes, sizeof(answer->bytes), format, (int)value);
	answer->bytes[answer->len++] = '\r';
}
