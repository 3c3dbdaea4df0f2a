/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A reader is a thread that reads the axes of one device and puts them into the state. Each device
 * has its own reader, so that no device can hold up another.
 */
#ifndef SIKOD_READER_H
#define SIKOD_READER_H

#include "state.h"

/* A bus has at most 31 sensors. */
#define MOST_READER_AXES	31

/* The entries that one reader serves, and the labels that the finder has seen for them */
struct reader_axes {
	int count;
	int indices[MOST_READER_AXES];
	char labels[MOST_READER_AXES][NAME_SIZE];
};

/*
 * Start a reader. It keeps running through a replug. It ends when one of its axes' names has become
 * ambiguous, or has come to mean another axis.
 */
void reader_start(const struct reader_axes *axes, double rate);
bool entry_has_reader(int index);
/* Axes have come or gone, so each reader must look its names up again. */
void readers_note_change(void);

#endif
