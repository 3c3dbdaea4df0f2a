/* SPDX-License-Identifier: GPL-2.0-only */
/* From the transfers of a moving encoder to its description, and to what stays open. No I/O. */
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
	FACT_FIRST_BIT		= BIT(4),	/* of the position */
	FACT_LAST_BIT		= BIT(5),
	FACT_SIGN		= BIT(6),
	FACT_STATUS		= BIT(7),
	FACT_SCALE		= BIT(8),
	FACT_REVOLUTIONS	= BIT(9),
};

#define FACTS_LAYOUT	(FACT_FIRST_BIT | FACT_LAST_BIT)

/*
 * A fact is known, or missing, or neither. Then @format is fenced in, so that the
 * driver reports a fault wherever the fact would matter.
 */
struct encoder_finding {
	unsigned int known;
	unsigned int missing;
	struct ssi_format format;
	struct encoder_scale scale;
	bool rotary;
	u32 revolutions;	/* 0 for the driver's default */
	/* One letter for each bit seen: 0 and 1 never changed; position, status, check, ? */
	char pattern[SSI_MAX_FRAME_BITS + 1];
	s64 travel, net;	/* in counts */
	size_t frames, whole;
	/* What could not be told, what was done about it, and what the user can do */
	char doubts[MAX_DOUBTS][320];
	int doubt_count;
};

/* Return NULL, or why nothing was found. */
const char *infer_encoder(const struct capture *captures, size_t count, struct travel travel,
			  struct encoder_finding *found);

#endif
