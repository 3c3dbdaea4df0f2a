// SPDX-License-Identifier: GPL-2.0-only
/* The state that the threads share, and its lock. */

#include <math.h>
#include <siko.h>
#include <string.h>

#include "../common/clock.h"
#include "log.h"
#include "state.h"
#include "threads.h"

#define FIRST_OWN_CODE	200

/* A fault's code comes from its place here. PLCs rely on the codes, so add new faults last. */
static const struct {
	const char *name, *advice;
} own_faults[] = {
	{ FAULT_STALE, "its last position is older than max-age in sikod.conf" },
	{ FAULT_EMPTY_SLOT, "sikod.conf gives this slot no axis" },
	{ FAULT_WRONG_UNIT, "its units in sikod.conf measure something else than the axis does" },
	{ FAULT_OVERFLOW, "its position does not fit 32 bits; give it a larger modbus-unit" },
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct snapshot state;
static s64 max_age;
static struct slot added_slots[MOST_ENTRIES];
static struct pool added_names = TEXT_POOL;

static int own_fault_called(const char *fault)
{
	int index = ARRAY_SIZE(own_faults) - 1;

	while (index >= 0 && (!fault || strcmp(fault, own_faults[index].name)))
		index--;

	return index;
}

int fault_code(const char *fault)
{
	int index = own_fault_called(fault);

	return index < 0 ? siko_fault_code(fault) : FIRST_OWN_CODE + index;
}

const char *fault_advice(const char *fault)
{
	int index = own_fault_called(fault);

	return index < 0 ? siko_fault_advice(fault) : own_faults[index].advice;
}

struct sample sample_without_position(const char *fault, s64 time)
{
	return (struct sample){ fault, time, { DIMENSIONS }, NAN, NAN, NAN };
}

static int add_entry(const struct slot *slot)
{
	state.entries[state.count] = (struct entry){
		slot, sample_without_position(slot->axis ? FAULT_GONE : FAULT_EMPTY_SLOT, 0),
		{ .position = NAN },
	};

	return state.count++;
}

void state_init(const struct config *config)
{
	max_age = config->max_age * SECOND;
	state.slot_count = config->slot_count;
	for (int i = 0; i < config->slot_count; i++)
		add_entry(&config->slots[i]);
}

int state_add_entry(const char *axis)
{
	HOLD(&lock);
	if (state.count == MOST_ENTRIES)
		return -1;

	axis = pool_format(&added_names, "%s", axis);
	added_slots[state.count] = (struct slot){ axis, DIMENSIONS };

	return add_entry(&added_slots[state.count]);
}

int state_entry_count(void)
{
	HOLD(&lock);

	return state.count;
}

const char *state_axis_name(int index)
{
	HOLD(&lock);

	return state.entries[index].slot->axis;
}

static void withhold(struct sample *sample, const char *fault)
{
	struct scale scale = sample->scale;

	*sample = sample_without_position(fault, sample->time);
	sample->scale = scale;
}

void state_put_samples(const int *indices, const struct sample *samples, int count)
{
	HOLD(&lock);
	for (int i = 0; i < count; i++) {
		struct entry *entry = &state.entries[indices[i]];
		enum dimension configured = entry->slot->dimension;

		entry->sample = samples[i];
		if (!samples[i].fault && configured != DIMENSIONS &&
		    configured != samples[i].scale.dimension)
			withhold(&entry->sample, FAULT_WRONG_UNIT);
	}
}

void state_put_recipe(const struct recipe_state *recipe, const struct target *targets, bool is_new)
{
	HOLD(&lock);
	state.recipe = *recipe;
	for (int i = 0; i < state.count; i++) {
		struct entry *entry = &state.entries[i];

		entry->target = targets[i];
		if (is_new || isnan(targets[i].position)) {
			entry->sample.distance = NAN;
			entry->sample.is_in_position = false;
		}
	}
}

void state_beat(void)
{
	HOLD(&lock);
	state.heartbeat++;
}

static void copy_state(struct snapshot *snapshot)
{
	HOLD(&lock);
	memcpy(snapshot, &state, (void *)&state.entries[state.count] - (void *)&state);
}

void state_take(struct snapshot *snapshot)
{
	struct recipe_state *recipe = &snapshot->recipe;

	copy_state(snapshot);
	snapshot->time = clock_ns(CLOCK_BOOTTIME);
	for (int i = 0; i < snapshot->count; i++) {
		struct sample *sample = &snapshot->entries[i].sample;

		if (!sample->fault && snapshot->time - sample->time > max_age)
			withhold(sample, FAULT_STALE);
		recipe->reached += sample->is_in_position;
	}
	recipe->is_ready = recipe->reached && recipe->reached == recipe->target_count;
}
