/* SPDX-License-Identifier: GPL-2.0-only */
/* One emulated device. It shares no protocol code with the drivers. */
#ifndef SIM_DEVICE_H
#define SIM_DEVICE_H

#include "motion.h"

enum sim_model {
	SIM_MSA510,
	SIM_MSA111C,
	SIM_AEA111,
	SIM_MA501,
	SIM_MA10_INCREMENTAL,
	SIM_MA10_SSI,
	SIM_MA10_SPEED,
	SIM_MA10_PIECES,
	SIM_MSA501,
	SIM_MSAC501,
	SIM_OTHER,
	SIM_MODELS
};

/* Sets of models */
#define MSA510		BIT(SIM_MSA510)
#define MSA111C		BIT(SIM_MSA111C)
#define AEA111		BIT(SIM_AEA111)
#define MA501		BIT(SIM_MA501)
#define MA10_INC	BIT(SIM_MA10_INCREMENTAL)
#define MA10_SSI	BIT(SIM_MA10_SSI)
#define MA10_SPEED	BIT(SIM_MA10_SPEED)
#define MA10_PIECES	BIT(SIM_MA10_PIECES)
#define MA10		(MA10_INC | MA10_SSI | MA10_SPEED | MA10_PIECES)
#define MA10_COUNTING	(MA10 & ~MA10_SPEED)
#define MSA501		BIT(SIM_MSA501)
#define MSAC501		BIT(SIM_MSAC501)
#define SENSORS		(MSA510 | MSA111C | AEA111)
/* These have the MSA111C's bus commands. Their service modes are not emulated. */
#define MSA501S		(MSA501 | MSAC501)

/* A bit of the AEA111/1's configuration register that is lost at a restart */
#define AEA111_JUMP_MONITORING	0x10

/* A cell is a value that a device keeps through a power cycle. */
enum sim_cell {
	CELL_ADDRESS,
	CELL_CALIBRATION,
	CELL_OFFSET,
	CELL_DIRECTION,
	CELL_RESOLUTION,
	CELL_DECIMALS,
	CELL_PER_REVOLUTION,
	CELL_PULSES,
	CELL_DIVISOR,
	CELL_INDEX,
	CELL_SWITCH,
	CELL_CONFIGURATION,
	CELL_ZERO_POINT,	/* the travel at the last calibration */
	CELL_ZERO_READS,	/* what the position was set to there */
	CELL_BOUNDARY,
	CELL_BINARY,
	CELL_FILTER,
	CELL_DELAY,
	CELL_RELATIVE,
	CELL_FACTOR,
	CELL_ENCODER_BITS,
	CELL_SINGLETURN_BITS,
	CELL_KEYS,
	CELL_LANGUAGE,
	CELL_FORMAT,
	CELL_STORE,
	CELL_ENCODER_TYPE,
	CELL_UNIT,
	CELL_BAUD,
	SIM_CELLS
};

/* A condition is state that a device does not store, or a circumstance that a test can set. */
enum sim_condition {
	SIM_POWER,
	SIM_FROZEN,
	SIM_PROGRAMMING,
	SIM_STATUS,
	SIM_TARGET,
	SIM_OFF_TAPE,
	SIM_CABLE_BREAK,
	SIM_ADJUSTING,
	SIM_HOT,
	SIM_IMPLAUSIBLE,
	SIM_TOO_FAST,		/* the device reports "too fast" whatever its speed is */
	SIM_IDENTIFIER,
	SIM_WRITE_MS,		/* how long an EEPROM write takes */
	SIM_ACK_FIRST,		/* the device replies before an EEPROM write, not after it */
	SIM_REFUSE,		/* the code of a command that the device refuses as unknown */
	SIM_REJECT_VALUES,	/* the device refuses every written value */
	SIM_WORN_OUT,		/* writes have no effect */
	SIM_EEPROM_WRITES,
	SIM_CONDITIONS
};

/*
 * A habit makes a device behave in another way that its manual allows or leaves open. With all
 * habits at 0, the device behaves as this project assumes. Below, "it" is the device.
 */
enum sim_habit {
	HABIT_REPLY_GAP_US,	/* it is deaf this long after any reply on the bus */
	HABIT_BROADCAST_GAP_US,	/* it is deaf this long after a broadcast */
	HABIT_OWN_BROADCAST,	/* it obeys only a broadcast with its own address */
	HABIT_RELATCH,		/* a second freeze latches again */
	HABIT_CYCLE_US,		/* it measures only this often */
	HABIT_ALL_VARIANTS,	/* an MA10/4 has every variant's reads */
	HABIT_ANSWER,		/* a read command that it answers, though no manual says so */
	HABIT_IGNORE,		/* a command that it does not reply to */
	HABIT_IGNORE_UNKNOWN,	/* it is silent where it would refuse a command */
	HABIT_SHORT,		/* a command that it answers with a short telegram */
	HABIT_SHORT_DATA,	/* that telegram has the low data byte in place of the command */
	HABIT_PLAIN_ERRORS,	/* its error telegrams lack the length bit */
	HABIT_LONG_ERRORS,	/* its error telegrams are long telegrams */
	HABIT_BATTERY_BIT,	/* it sets bit 5 of its address byte */
	HABIT_SIGN_MAGNITUDE,	/* it sends sign and magnitude, not two's complement */
	HABIT_NO_POSITION,	/* the number that it sends when it has no position */
	HABIT_MSA111C_STATUS,	/* an AEA111/1 sends the MSA111C's status bits on the bus */
	HABIT_CLEAR_ALL,	/* command 3b clears the status's low byte too */
	HABIT_ADDRESS_IN_2C,	/* write 2c needs the address in its low byte */
	HABIT_FIRST_SWITCH,	/* the lowest value that commands 7e and 7f use */
	HABIT_UPPER_ONLY,	/* this and the habits below are for the service mode */
	HABIT_LOWER_ONLY,
	HABIT_ODD_NAME,		/* it replies to A0 and A2 with other words */
	HABIT_DIVISOR_INDEX,	/* G6 gives the divisor's index, 0 to 3 */
	HABIT_MEMORY,		/* what every memory cell holds */
	HABIT_BAUD_57200,	/* it spells 57600 baud as its manual does */
	SIM_HABITS
};

struct sim_device {
	enum sim_model model;
	s32 cells[SIM_CELLS];
	s32 is[SIM_CONDITIONS];
	s32 habits[SIM_HABITS];
	struct sim_motion motion;
	s32 frozen_position;
	s64 deaf_until;
	int memory;		/* the number of the file that keeps its cells, from 1; or 0 */
};

/* A device's answer, which starts at the time @at. @len is 0 if the device does not answer. */
struct sim_answer {
	u8 bytes[24];
	int len;
	s64 at;
};

extern const char * const sim_model_names[SIM_MODELS];
extern const char * const sim_cell_names[SIM_CELLS];
extern const char * const sim_condition_names[SIM_CONDITIONS];

static inline bool sim_is(const struct sim_device *device, unsigned long models)
{
	return models & BIT(device->model);
}

static inline u8 sim_xor(const u8 *bytes, int len)
{
	return len ? bytes[0] ^ sim_xor(bytes + 1, len - 1) : 0;
}

/* device.c */
void sim_device_init(struct sim_device *device, enum sim_model model);
void sim_device_factory_reset(struct sim_device *device);
void sim_device_restart(struct sim_device *device);
bool sim_device_set(struct sim_device *device, const char *key, s64 value, s64 now);
s32 sim_device_position(const struct sim_device *device, s64 now);
bool sim_device_too_fast(const struct sim_device *device);
int sim_device_status_register(struct sim_device *device);
void sim_device_store(struct sim_device *device, enum sim_cell cell, s32 value);
void sim_device_calibrate(struct sim_device *device, s64 now);

/* sikonetz3.c */
void sim_device_hear(struct sim_device *device, const u8 *request, int len, s64 now,
		     struct sim_answer *answer);

#endif
