// SPDX-License-Identifier: GPL-2.0-only
/*
 * Learning the pauses that the sensors need.
 *
 * No manual says how soon a sensor listens again after a reply or after a freeze. The driver
 * starts with the described pauses, and learns both pauses by one rule:
 *
 *   When a sensor misses five requests in a row after a pause, the pause doubles.
 *   It doubles again at each miss, until the sensor has answered five requests in a row.
 *
 * Each scan with a freeze tests the pause after a freeze. The pause after a reply is tested with
 * extra requests, when a sensor answers again after a time-out. A dead sensor changes neither
 * pause, because it is never asked after a freeze and never answers again.
 */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "pause.h"

#define IN_A_ROW		5
#define SHORTEST_US		500
#define LONGEST_US		64000
/* A silent sensor gets the safe pause on only one request in this many, as it delays other axes. */
#define SAFE_PAUSE_EVERY	8
#define FIRST_REVIEW_MS		1000
#define LAST_REVIEW_MS		64000

static void sikonetz3_pause_try(struct sikonetz3_pause *pause, u8 address, u32 us)
{
	pause->us = us;
	pause->address = address;
	pause->answers_due = IN_A_ROW;
	memset(pause->misses, 0, sizeof(pause->misses));
}

static bool sikonetz3_pause_is_unproven(const struct sikonetz3_pause *pause, u8 address)
{
	return pause->answers_due && pause->address == address;
}

/* Apply the rule to one request. Return true if the log should now name the pause. */
static bool sikonetz3_pause_learn(struct sikonetz3_pause *pause, u32 described_us, u8 address,
				  bool missed)
{
	bool unproven = sikonetz3_pause_is_unproven(pause, address);
	u32 present_us = max(pause->us, described_us);

	if (!missed) {
		pause->misses[address] = 0;
		if (!unproven || --pause->answers_due || pause->us <= pause->logged_us)
			return false;

		pause->logged_us = pause->us;
		return true;
	}

	if (!unproven && ++pause->misses[address] < IN_A_ROW)
		return false;

	if (present_us < LONGEST_US) {
		sikonetz3_pause_try(pause, address, clamp_val(2 * present_us, SHORTEST_US,
							      LONGEST_US));
	} else {
		/* No pause helps, so the other sensors should not pay for one. */
		sikonetz3_pause_try(pause, address, 0);
		pause->answers_due = 0;
	}

	return false;
}

/* Reading the identity changes nothing in a sensor. */
static int sikonetz3_pause_ask(struct sikonetz3_master *master, u8 address, u32 pause_us)
{
	const struct sikonetz3_request request = {
		.kind = SIKONETZ3_READ,
		.address = address,
		.command = SIKONETZ3_IDENTIFY,
	};
	struct sikonetz3_reply reply;

	return sikonetz3_master_transact(master, &request, pause_us, 0, &reply);
}

/*
 * Test the pause after a reply, on a sensor that has just replied. Ask the sensor until the
 * pause has proved long enough; one request is enough if the pause was right all along.
 *
 * Noise or a loss of power can cause a miss too. So a miss counts only if the sensor answers a
 * retry, which follows the silence of the time-out. Return false if the retry fails.
 */
static bool sikonetz3_pause_test(struct sikonetz3_pause *pause, struct sikonetz3_master *master,
				 u8 address)
{
	bool missed;

	do {
		missed = sikonetz3_pause_ask(master, address, pause->us) == -ETIMEDOUT;
		if (missed && sikonetz3_pause_ask(master, address, pause->us))
			return false;

		if (sikonetz3_pause_learn(pause, READ_ONCE(master->timing.reply_gap_us), address,
					  missed))
			dev_warn(master->dev,
				 "address %u needs a pause after each reply; set siko,reply-gap-us = <%u>, or attach with --reply-gap-us %u\n",
				 address, pause->us, pause->us);
	} while (pause->misses[address] || sikonetz3_pause_is_unproven(pause, address));

	return true;
}

static void sikonetz3_pauses_plan_review(struct sikonetz3_pauses *pauses, unsigned int ms)
{
	pauses->review_ms = min_t(unsigned int, ms, LAST_REVIEW_MS);
	pauses->review_at = ktime_add_ms(ktime_get_boottime(), pauses->review_ms);
}

/* Like sikonetz3_master_transact(), with the learned pauses */
int sikonetz3_pauses_transact(struct sikonetz3_pauses *pauses, struct sikonetz3_master *master,
			      const struct sikonetz3_request *request, unsigned int extra_ms,
			      struct sikonetz3_reply *reply)
{
	u32 learned_us = pauses->after_reply.us, us = learned_us;
	u8 address = request->address;
	int ret;

	/* A slow sensor that is always asked straight after its neighbour would never answer. */
	if (pauses->unanswered[address] % SAFE_PAUSE_EVERY == 1)
		us = max_t(u32, us, SIKONETZ3_SAFE_PAUSE_US);
	ret = sikonetz3_master_transact(master, request, us, extra_ms, reply);

	if (pauses->behind_freeze &&
	    sikonetz3_pause_learn(&pauses->after_freeze, master->timing.broadcast_gap_us, address,
				  ret == -ETIMEDOUT))
		dev_warn(master->dev,
			 "address %u needs a pause after each freeze; set siko,broadcast-gap-us = <%u>\n",
			 address, pauses->after_freeze.us);
	pauses->behind_freeze = false;

	if (ret == -ETIMEDOUT) {
		pauses->unanswered[address]++;
	} else if (!ret && request->command == SIKONETZ3_IDENTIFY && pauses->unanswered[address]) {
		pauses->unanswered[address] = 0;
		sikonetz3_pause_test(&pauses->after_reply, master, address);
		if (pauses->after_reply.us > learned_us)
			sikonetz3_pauses_plan_review(pauses, FIRST_REVIEW_MS);
	}

	return ret;
}

/* Like sikonetz3_master_freeze(), with the learned pauses */
ktime_t sikonetz3_pauses_freeze(struct sikonetz3_pauses *pauses, struct sikonetz3_master *master)
{
	pauses->behind_freeze = true;

	/* A missed freeze cannot be detected, so double the pause before it to be safe. */
	return sikonetz3_master_freeze(master, 2 * pauses->after_reply.us, pauses->after_freeze.us);
}

/*
 * Now and then, halve the pause after a reply for as long as the sensor still answers. The pause
 * may have grown only because of noise, or the slow sensor may have been removed. Return whether
 * the pause has become shorter.
 */
bool sikonetz3_pauses_review(struct sikonetz3_pauses *pauses, struct sikonetz3_master *master)
{
	struct sikonetz3_pause *pause = &pauses->after_reply;
	u32 before_us = pause->us, half_us;

	if (!before_us || ktime_before(ktime_get_boottime(), pauses->review_at))
		return false;

	do {
		half_us = pause->us / 2 < SHORTEST_US ? 0 : pause->us / 2;
		sikonetz3_pause_try(pause, pause->address, half_us);
		if (!sikonetz3_pause_test(pause, master, pause->address))
			pause->us = 0;
	} while (pause->us && pause->us == half_us);
	sikonetz3_pauses_plan_review(pauses, 2 * pauses->review_ms);

	return pause->us < before_us;
}
