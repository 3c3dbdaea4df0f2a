// SPDX-License-Identifier: GPL-2.0-only
/* Filling the Modbus registers from the state, and printing their map. */

#include <math.h>
#include <siko.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "../common/clock.h"
#include "../lib/text/quote.h"
#include "log.h"
#include "registers.h"

#define MAP_VERSION	1
#define NO_VALUE	INT32_MIN

/* Offsets from a slot's first register */
enum { POSITION = 0, FAULT = 2, FLAGS = 3, SPEED_A_SECOND = 4, DISTANCE = 6, AGE = 8 };
enum { FLAG_WARNING = BIT(0), FLAG_PAST_A_LIMIT = BIT(1), FLAG_IN_POSITION = BIT(2) };

static double unit_of(const struct slot *slot, enum dimension dimension)
{
	return slot->modbus_unit ?: dimension == PIECES ? 1 : 0.001;
}

/* Put a 32-bit number into two registers. For NAN or an overflow, put NO_VALUE and return false. */
static bool put_number(uint16_t *registers, double number)
{
	bool fits = fabs(round(number)) <= INT32_MAX;
	u32 bits = fits ? lround(number) : NO_VALUE;

	registers[0] = bits >> 16;
	registers[1] = bits;

	return fits;
}

static void fill_slot(const struct entry *entry, s64 now, uint16_t *registers)
{
	double unit = unit_of(entry->slot, entry->sample.scale.dimension);
	struct sample sample = entry->sample;

	if (!put_number(registers + POSITION, sample.position / unit) && !sample.fault)
		sample = sample_without_position(FAULT_OVERFLOW, sample.time);

	registers[FAULT] = fault_code(sample.fault);
	registers[FLAGS] = sample.warns * FLAG_WARNING |
			   sample.is_past_a_limit * FLAG_PAST_A_LIMIT |
			   sample.is_in_position * FLAG_IN_POSITION;
	put_number(registers + SPEED_A_SECOND, sample.speed / unit);
	put_number(registers + DISTANCE, sample.distance / unit);
	registers[AGE] = sample.time ? MIN(MAX(now - sample.time, 0) / MS, UINT16_MAX) : UINT16_MAX;
}

int registers_fill(const struct snapshot *snapshot, uint16_t registers[MOST_REGISTERS])
{
	int count = REG_FIRST_SLOT + REGS_PER_SLOT * snapshot->slot_count;

	memset(registers, 0, count * sizeof(*registers));
	registers[REG_VERSION] = MAP_VERSION;
	registers[REG_HEARTBEAT] = snapshot->heartbeat;
	registers[REG_SLOT_COUNT] = snapshot->slot_count;
	registers[REG_RECIPE] = MIN(snapshot->recipe.number, UINT16_MAX);
	registers[REG_READY] = snapshot->recipe.is_ready;
	for (int i = 0; i < snapshot->slot_count; i++)
		fill_slot(&snapshot->entries[i], snapshot->time,
			  registers + REG_FIRST_SLOT + REGS_PER_SLOT * i);

	return count;
}

static void print_row(int first, const char *type, const char *axis, const char *meaning)
{
	printf("%8d  %-6s  %s%s%s\n", first, type, axis, *axis ? ": " : "", meaning);
}

/* An axis that is absent has no known dimension, unless its slot gives a unit. */
static const char *unit_text(struct pool *pool, struct siko_context *context,
			     const struct slot *slot)
{
	enum dimension dimension = slot->dimension;
	struct siko_axis *axis;

	if (dimension == DIMENSIONS && !siko_find(context, slot->axis, &axis))
		dimension = dimension_of_si_unit(siko_axis_unit(axis));
	if (dimension == DIMENSIONS)
		return "0.001 mm or 0.001 deg";

	return format_amount(pool, (struct scale){ dimension, 1 }, unit_of(slot, dimension));
}

static void print_slot(struct siko_context *context, const struct slot *slot, int first)
{
	SCOPED_POOL pool = TEXT_POOL;
	const char *axis = printable(&pool, slot->axis), *unit = unit_text(&pool, context, slot);

	print_row(first + POSITION, "int32", axis, pool_format(&pool, "position in %s", unit));
	print_row(first + FAULT, "uint16", axis, "fault code, 0 for none");
	print_row(first + FLAGS, "uint16", axis, "flags: 1 warning, 2 past a limit, 4 in position");
	print_row(first + SPEED_A_SECOND, "int32", axis,
		  pool_format(&pool, "speed in %s a second", unit));
	print_row(first + DISTANCE, "int32", axis,
		  pool_format(&pool, "target minus position in %s", unit));
	print_row(first + AGE, "uint16", axis, "age of the reading in ms");
}

void registers_print(const struct config *config)
{
	struct siko_context *context = siko_context_new(NULL);

	if (!context)
		out_of_memory();

	printf("Functions 3 and 4 read the same registers, which are counted from 0.\n"
	       "An int32 has its high word first, and %d means that there is no value.\n\n"
	       "REGISTER  TYPE    HOLDS\n", NO_VALUE);
	print_row(REG_VERSION, "uint16", "", "the map's version, 1");
	print_row(REG_HEARTBEAT, "uint16", "",
		  "a heartbeat, which counts up about 20 times a second");
	print_row(REG_SLOT_COUNT, "uint16", "", "the number of slots");
	print_row(REG_RECIPE, "uint16", "", config->modbus.may_choose_recipe ?
		  "the active recipe's number, or 0; write it to load a recipe" :
		  "the active recipe's number, or 0");
	print_row(REG_READY, "uint16", "", "1 if all of that recipe's axes are in position");
	for (int i = 0; i < config->slot_count; i++) {
		if (config->slots[i].axis)
			print_slot(context, &config->slots[i], REG_FIRST_SLOT + REGS_PER_SLOT * i);
	}
	siko_context_free(context);
}
