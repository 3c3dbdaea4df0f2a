/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The latest readings and the active recipe. The readers write this state, and the servers take
 * copies of it, so that no server ever waits for a sensor or for a client of another server.
 */
#ifndef SIKOD_STATE_H
#define SIKOD_STATE_H

#include "config.h"

/* The state has an entry for each slot, and then for each axis of a recipe that has no slot. */
#define MOST_ENTRIES	(MOST_SLOTS + 64)

#define FAULT_GONE		"gone"
#define FAULT_UNREADABLE	"unreadable"
/* sikod's own faults, beside those of siko_reading_fault() */
#define FAULT_STALE		"stale"
#define FAULT_EMPTY_SLOT	"empty-slot"
#define FAULT_WRONG_UNIT	"wrong-unit"
#define FAULT_OVERFLOW		"overflow"

/**
 * struct sample - one reading as served. Numbers are in display units (such as mm), or NAN.
 * @fault: NULL if there is a position. With a fault, there is no number and no flag.
 * @time: of the reading, on CLOCK_BOOTTIME; 0 before the first
 * @scale: what the axis measures, and the size of a count
 * @position: the position
 * @speed: the change of the position in a second
 * @distance: the target minus the position
 * @warns: the encoder warns
 * @is_past_a_limit: the axis is past its rising or its falling limit
 * @is_in_position: the axis is within the tolerance of its target in the active recipe
 */
struct sample {
	const char *fault;
	s64 time;
	struct scale scale;
	double position, speed, distance;
	bool warns, is_past_a_limit, is_in_position;
};

struct target {
	enum dimension dimension;
	double position;	/* NAN if the active recipe does not move the axis */
	double tolerance;
};

struct entry {
	const struct slot *slot;	/* never changes, and is never freed */
	struct sample sample;
	struct target target;
};

struct recipe_state {
	char name[NAME_SIZE];	/* empty if no recipe is active */
	int number;
	int target_count;
	int reached;		/* the targets that are reached; set only in a snapshot */
	bool is_ready;		/* set only in a snapshot */
};

/* The whole state at one moment. The first @slot_count entries are the slots. */
struct snapshot {
	s64 time;
	unsigned int heartbeat;
	struct recipe_state recipe;
	int slot_count, count;
	struct entry entries[MOST_ENTRIES];
};

void state_init(const struct config *config);
/* Copy the state. In the copy, a position older than max-age is replaced by the fault "stale". */
void state_take(struct snapshot *snapshot);

struct sample sample_without_position(const char *fault, s64 time);
/* Store the @samples of the entries with these @indices, in one step. */
void state_put_samples(const int *indices, const struct sample *samples, int count);
/*
 * Store the recipe, with one target for each entry. If @is_new, no sample that is already in the
 * state counts as being in position.
 */
void state_put_recipe(const struct recipe_state *recipe, const struct target *targets, bool is_new);
void state_beat(void);

/* Add an entry for an axis that has no slot. Return its index, or -1 if there is no room. */
int state_add_entry(const char *axis);
int state_entry_count(void);
/* NULL for an empty slot */
const char *state_axis_name(int index);

/* As siko_fault_code() and siko_fault_advice(), and for sikod's own faults too */
int fault_code(const char *fault);
const char *fault_advice(const char *fault);

#endif
