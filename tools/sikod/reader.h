/* SPDX-License-Identifier: GPL-2.0-only */
/* A thread that reads axes of one device into the state. No device can hold up another. */
#ifndef SIKOD_READER_H
#define SIKOD_READER_H

#include "state.h"

/* A bus has no more. */
#define MOST_READER_AXES	31

/* The entries that one reader serves, and the labels that the finder has seen for them */
struct reader_axes {
	int count;
	int indices[MOST_READER_AXES];
	char labels[MOST_READER_AXES][NAME_SIZE];
};

/* The reader lasts through a replug. It ends only when a name no longer means its axis alone. */
void reader_start(const struct reader_axes *axes, double rate);
bool entry_has_reader(int index);
/* Axes have come or gone, so each reader must look its names up again. */
void readers_note_change(void);

#endif
