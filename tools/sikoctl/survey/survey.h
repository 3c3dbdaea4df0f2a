/* SPDX-License-Identifier: GPL-2.0-only */
/* What a survey has seen of one device, and the verdicts on it. */
#ifndef SIKOCTL_SURVEY_H
#define SIKOCTL_SURVEY_H

#include "../../common/types.h"

/* The device missed requests with every gap that was tried. */
#define NO_GAP_WORKS	-1

/* @error is 0, -ETIMEDOUT, -EBADMSG, or -EOPNOTSUPP for a refusal. */
struct survey_reply {
	int error;
	u32 data;
};

/**
 * struct survey - the replies from one address
 * @address: 1 to 31, or 0 if nothing was heard
 * @reads: the replies, indexed by command; a command that was not sent has -ETIMEDOUT
 * @bad_check: 0 if a bad check byte got the proper error telegram; else -ETIMEDOUT or -EBADMSG
 * @before: the position just before two freezes, each followed by a second's wait
 * @frozen_status: the status after those freezes
 * @after: the next three positions, of which the first should be the frozen one
 * @reply_gap_us: the least silence after a reply that worked every time
 * @broadcast_gap_us: the same after a broadcast
 */
struct survey {
	u8 address;
	struct survey_reply reads[128];
	int bad_check;
	struct survey_reply before;
	struct survey_reply frozen_status;
	struct survey_reply after[3];
	int reply_gap_us;
	int broadcast_gap_us;
};

void survey_print_verdicts(const struct survey *survey);

#endif
