/* SPDX-License-Identifier: GPL-2.0-only */
/* The pauses that some sensors need before they hear the next request. */
#ifndef SIKONETZ3_PAUSE_H
#define SIKONETZ3_PAUSE_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "master.h"

/* For a sensor of which nothing is known: longer than any is likely to need */
#define SIKONETZ3_SAFE_PAUSE_US		16000

/**
 * struct sikonetz3_pause - one learned pause, which holds for the whole bus
 * @us: its length, or 0 while the described pause is enough
 * @logged_us: the longest length that the log has named
 * @address: the sensor for which @us was last changed
 * @answers_due: how many more requests that sensor must answer before @us counts as long enough
 * @misses: by address, how many requests in a row were missed after this pause
 */
struct sikonetz3_pause {
	u32 us;
	u32 logged_us;
	u8 address;
	u8 answers_due;
	u8 misses[SIKONETZ3_MAX_ADDRESS + 1];
};

/**
 * struct sikonetz3_pauses - what a bus has learned; all zeros at first
 * @after_reply: the pause between a reply and the next telegram
 * @after_freeze: the pause between a freeze and the next request
 * @behind_freeze: the last telegram was a freeze
 * @unanswered: by address, requests that timed out since the sensor's last test
 * @review_at: when to try a shorter pause after a reply
 * @review_ms: the time from the last review to @review_at
 */
struct sikonetz3_pauses {
	struct sikonetz3_pause after_reply;
	struct sikonetz3_pause after_freeze;
	bool behind_freeze;
	unsigned int unanswered[SIKONETZ3_MAX_ADDRESS + 1];
	ktime_t review_at;
	unsigned int review_ms;
};

int sikonetz3_pauses_transact(struct sikonetz3_pauses *pauses, struct sikonetz3_master *master,
			      const struct sikonetz3_request *request, unsigned int extra_ms,
			      struct sikonetz3_reply *reply);
ktime_t sikonetz3_pauses_freeze(struct sikonetz3_pauses *pauses, struct sikonetz3_master *master);
bool sikonetz3_pauses_review(struct sikonetz3_pauses *pauses, struct sikonetz3_master *master);

#endif
