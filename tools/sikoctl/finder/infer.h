/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Working out an encoder's description from frames that were read while its axis moved. The result
 * also lists the doubts: what the frames could not tell. No I/O.
 */
#ifndef SIKOCTL_FINDER_INFER_H
#define SIKOCTL_FINDER_INFER_H

#include "../../../drivers/portable/frame.h"
#include "scale.h"
#include "words.h"

#define MAX_DOUBTS	16

enum encoder_fact {
	FACT_PROTOCOL		= BIT(0),
	FACT_LENGTH		= BIT(1),
	FACT_CHECK		= BIT(2),
	FACT_CODE		= BIT(3),
	FACT_FIRST_BIT		= BIT(4),	/* the position's first bit */
	FACT_LAST_BIT		= BIT(5),
	FACT_SIGN		= BIT(6),
	FACT_STATUS		= BIT(7),
	FACT_SCALE		= BIT(8),
	FACT_REVOLUTIONS	= BIT(9),
};

#define FACTS_LAYOUT	(FACT_FIRST_BIT | FACT_LAST_BIT)

/*
 * Each enum encoder_fact is in @known, in @missing or in neither. The user has to supply a missing
 * fact. For a fact that is in neither, @format is made so strict that the driver reports a fault
 * wherever the fact would matter.
 */
struct encoder_finding {
	unsigned int known;
	unsigned int missing;
	struct ssi_format format;
	struct encoder_scale scale;
	bool rotary;
	u32 revolutions;	/* 0 for the driver's default */
	/* A letter for each bit: 0 or 1 never changed, p position, s status, c check, ? unknown */
	char pattern[SSI_MAX_FRAME_BITS + 1];
	s64 travel, net;	/* in counts; see struct track */
	size_t frames, whole;
	/* What could not be told, what was done about it, and what the user can do */
	char doubts[MAX_DOUBTS][320];
	int doubt_count;
};

/* Return NULL, or why nothing was found. */
const char *infer_encoder(const struct capture *captures, size_t count, struct travel travel,
			  struct encoder_finding *found);

#endif
