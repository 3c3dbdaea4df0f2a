/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A soak is a long stream over a faulty line, in which every sample is compared with the true
 * position. Each axis keeps moving, so a stale value shows as wrong, just as a garbled value does.
 */
#ifndef SOAK_H
#define SOAK_H

#include "rig.h"

#define SOAK_PERMILLE	20
#define SOAK_SPEED	100000

struct tally {
	s64 good, invalid, wrong, largest;
};

/* From the environment: SOAK is the number of transactions, and SEED picks the faults. */
s64 soak_length(void);
s64 soak_seed(void);

/* A position counts as wrong when its @error is more than @tolerance counts. */
void soak_judge(struct tally *tally, s64 position, s64 error, s64 tolerance);
/* Plug in three moving sensors on a faulty line. @line has more options for the command "line". */
void soak_start_bus(const char *line);
/*
 * Stream the selected device for that many @transactions, and count the good and bad samples.
 * @state is line_state or encoder_state, and @tolerance is in counts.
 */
struct tally soak(s64 (*state)(const char *key), s64 transactions, s64 tolerance);

#endif
