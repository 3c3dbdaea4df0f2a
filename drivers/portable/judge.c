// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rules that decide whether an SSI frame can be trusted.
 *
 * A plain SSI frame has no checksum, so a damaged frame looks like another position. A frame is
 * therefore delivered only if it is known to be both "fresh" and "whole". One reading takes as
 * many transfers as are needed to show that, and usually just one.
 *
 * The encoder latches its position at the first clock edge, and then sends one bit for each
 * clock. Once the clock has rested for the "monoflop time", such as 25 us, the encoder ends the
 * frame. The next edge then latches a new position.
 *
 * FRESH means that the frame's own first clock edge latched the position. After a stray clock
 * edge, or too short a rest, the encoder is still in an earlier frame. It then sends old bits,
 * shifted from their places. A shift changes the frame's "head": the first byte, and the number
 * of equal bits at the start. Movement of the axis seldom changes the head.
 *
 * 1. Send a "lead-in" frame and drop it. Wait for the "long pause" of four monoflop times, and
 *    then read the frame that counts. All of this is one SPI message, so that no stray edge can
 *    come between the two frames. The lead-in is left out only if the encoder is alone on its
 *    controller, was read within the last 50 ms, and 16 lead-in frames in a row were not
 *    shifted.
 * 2. If a frame's head differs from that of the frame before, read again after a long pause. The
 *    second frame is fresh. If the two frames have the same head, then the axis has only moved,
 *    and the first frame was fresh too.
 *
 * WHOLE means that the encoder did not start over in mid-frame. An SPI controller may pause the
 * clock between two words, for example when an interrupt delays its driver. If the pause lasts
 * for the monoflop time, the encoder latches again and sends its frame from the start. A later
 * word that begins like the frame itself is therefore called "suspect". With 8-bit words:
 *
 *   whole   80 00 dd 00
 *   torn    80 00 80 00     the encoder started over at the third word, which is suspect
 *
 * A suspect word is no proof, because a true position can have the bytes 80 00 80 00 too. So the
 * judge also makes "long transfers", of twice the frame's length. The part after the frame is
 * the "tail". A tail is "clean" if it shows no restart. Clean tails show that the controller's
 * usual gaps between words are too short to restart the encoder.
 *
 * 3. A frame is whole if its transfer took hardly longer than the quickest recent transfer, and
 *    the last 4 tails were clean. There was then no time for a pause.
 * 4. A frame is whole if no later word is suspect, and the next frame has the same head. The
 *    next frame shows that the encoder would not have started over with some other first byte.
 *    It is not needed for BiSS-C, or if no later word begins with the idle level.
 * 5. Any other position needs a vote among long transfers with clean tails. A position wins when
 *    it leads all others by 8 votes, for example by 10 to 2. So a true position that only looks
 *    torn is delivered, while the result of a chance pause is outvoted.
 *
 * A reading that is still in doubt after 128 transfers ends with a fault and no position.
 *
 * These rules cannot see a shift that is the same in every frame, as on a long cable.
 * ssi/alignment.c checks for that.
 */

#include "judge.h"

#define ENOUGH_LEAD_INS		16
#define ENOUGH_TAILS		4
#define ENOUGH_MAJORITY		8
/* After this many doubtful frames, a reading goes on with long transfers. */
#define PLAIN_TRIES		3
/* A reading gives up after this many transfers, or this many tails in a row with a restart. */
#define MAX_TRANSFERS		128
#define MAX_RESTARTED_TAILS	16
/* If a transfer takes this much longer than the quickest, its clock may have started late. */
#define HELD_UP_NS		100000

static unsigned int ssi_whole_words(const struct ssi_wire *wire, unsigned int len)
{
	return (len + wire->word_bytes - 1) / wire->word_bytes * wire->word_bytes;
}

static unsigned int ssi_long_len(const struct ssi_wire *wire)
{
	unsigned int len = ssi_whole_words(wire, ssi_transfer_bytes(wire->format));

	/* What the decoder takes of BiSS-C includes the tail already. */
	return ssi_is_biss(wire->format) ? len : 2 * len;
}

/* Count how often in a row @goes_on was true, up to @most. */
static void ssi_count_up(unsigned int *run, bool goes_on, unsigned int most)
{
	*run = goes_on ? *run + (*run < most) : 0;
}

/* Some encoders report a passing error only once, so frames that are dropped count too. */
static void ssi_note_flags(struct ssi_reading *reading, const struct ssi_frame *frame)
{
	reading->faults |= BIT(frame->fault);
	reading->warned |= frame->value.warning;
}

/* Rule 1: note whether the lead-in frame was shifted against @frame, and return its head. */
static u32 ssi_see_lead_in(struct ssi_judge *judge, const struct ssi_burst *burst,
			   const struct ssi_frame *frame)
{
	struct ssi_frame lead_in;
	bool shifted;

	ssi_decode_transfer(judge->wire->format, burst->lead_in, frame->len, &lead_in);
	if (ssi_is_one_level(frame->bytes, frame->len))
		return lead_in.head;

	shifted = ssi_alignment(lead_in.bytes, frame->len) !=
		  ssi_alignment(frame->bytes, frame->len);
	ssi_count_up(&judge->spoiled_firsts, shifted, ENOUGH_LEAD_INS);
	if (shifted)
		ssi_judge_distrust_clock(judge);
	if (lead_in.head == frame->head) {
		ssi_note_flags(&judge->reading, &lead_in);
		if (!judge->hides_early_frame)
			ssi_count_up(&judge->good_lead_ins, true, ENOUGH_LEAD_INS);
	}

	return lead_in.head;
}

/*
 * Rules 1 and 2. A frame is fresh if its head matches the lead-in frame or the last fresh frame,
 * or if it is a retry after a long pause. On a shared controller it must also have had a
 * lead-in.
 */
static bool ssi_is_fresh(struct ssi_judge *judge, const struct ssi_burst *burst,
			 const struct ssi_frame *frame)
{
	bool same_head = frame->head == judge->head;

	judge->shared = burst->shared;
	if (judge->request.lead_in)
		return ssi_see_lead_in(judge, burst, frame) == frame->head || same_head ||
		       judge->reading.retried;
	if (burst->shared)
		return false;

	/* If a retry has the old head again, the axis did not move: the first try was spoiled. */
	if (same_head)
		ssi_count_up(&judge->spoiled_firsts, judge->reading.retried, ENOUGH_LEAD_INS);

	return same_head || judge->reading.retried;
}

/*
 * Rule 5: count the vote of a long transfer with a clean tail, and return whether @frame has
 * won. A vote for the favourite adds 1 to its lead, and any other vote takes 1 away. When the
 * lead is 0, the next frame becomes the favourite.
 */
static bool ssi_wins_majority(struct ssi_reading *reading, const struct ssi_frame *frame)
{
	if (!reading->majority) {
		reading->favourite = frame->value.position;
		reading->favourite_fault = frame->fault;
	}
	if (frame->value.position == reading->favourite && frame->fault == reading->favourite_fault)
		return ++reading->majority >= ENOUGH_MAJORITY;

	reading->majority--;

	return false;
}

/*
 * SSI_WHOLE_IF_HEAD_STAYS waits for the next frame, as rule 4 says. SSI_CUT_SHORT means that the
 * transfer ended before the BiSS-C frame did.
 */
enum ssi_verdict {
	SSI_WHOLE,
	SSI_WHOLE_IF_HEAD_STAYS,
	SSI_DOUBTFUL,
	SSI_CUT_SHORT,
};

/* Rules 3 to 5: is @frame whole? @quick says that the transfer left no time for a pause. */
static enum ssi_verdict ssi_judge_pauses(struct ssi_judge *judge, const struct ssi_frame *frame,
					 bool quick)
{
	const struct ssi_wire *wire = judge->wire;
	unsigned int len = ssi_whole_words(wire, ssi_frame_bytes(wire->format, frame->bytes));
	bool biss = ssi_is_biss(wire->format), is_long = frame->len == ssi_long_len(wire), clean;

	if (ssi_line_is_stuck(frame->fault))
		return SSI_WHOLE;
	/* A BiSS-C frame that starts later than any before does not fit a plain transfer. */
	if (biss && !is_long &&
	    (len > frame->len || biss_starts_too_late(wire->format, frame->bytes)))
		return SSI_CUT_SHORT;

	if (is_long) {
		clean = ssi_tail_is_clean(wire, frame, len);
		ssi_count_up(&judge->clean_tails, clean, ENOUGH_TAILS);
		ssi_count_up(&judge->reading.restarted_tails, !clean, MAX_RESTARTED_TAILS);
		/*
		 * The frame may be corrupt only because the encoder restarted in the tail, so
		 * read again. On GPIO pins, such a restart can hide in a tail that looks clean.
		 */
		if (frame->fault == POSITION_CORRUPT && (!clean || (biss && wire->bit_banged)))
			return SSI_DOUBTFUL;
		if (clean && frame->fault != POSITION_CORRUPT && len > judge->len)
			judge->len = len;
		if (clean && ssi_wins_majority(&judge->reading, frame))
			return SSI_WHOLE;
	}

	/* Rule 3 */
	if (quick && judge->clean_tails == ENOUGH_TAILS)
		return SSI_WHOLE;

	/* Rule 4 looks only at the start of each word, but GPIO pins can pause at any bit. */
	if (wire->bit_banged)
		return SSI_DOUBTFUL;
	/* A restart just after a BiSS-C frame spoils its closing zeros, so search those too. */
	if (biss && frame->fault == POSITION_CORRUPT)
		len = frame->len;
	if (ssi_idle_level_is_absent(wire, frame, len))
		return SSI_WHOLE;
	if (ssi_count_suspects(wire, frame, wire->word_bytes, len))
		return SSI_DOUBTFUL;

	/* BiSS-C always starts over with the same bits, so no second frame is needed. */
	return biss ? SSI_WHOLE : SSI_WHOLE_IF_HEAD_STAYS;
}

/*
 * A transfer that was held up may have latched long after its timestamp. Return whether to read
 * again for that reason. With refresh-on-read, it is the transfer before that latched.
 */
static bool ssi_deserves_retake(struct ssi_judge *judge, bool held_up)
{
	struct ssi_reading *reading = &judge->reading;
	bool vague = judge->wire->refresh_on_read ? reading->held_up : held_up;

	reading->held_up = held_up;
	/* Retry only once: the position is true, and a controller may be held up every time. */
	if (!vague || reading->retaken)
		return false;

	reading->retaken = true;

	return true;
}

/*
 * Rule 2: @frame has a new head. Return whether it may be delivered if the next frame has that
 * head too. The first frame is preferred, because it was latched closest to the tick or trigger.
 */
static bool ssi_may_prove_fresh(struct ssi_judge *judge, const struct ssi_frame *frame, bool quick)
{
	const struct ssi_wire *wire = judge->wire;
	enum ssi_verdict verdict;

	if (judge->reading.transfers || judge->reading.held_up || judge->request.lead_in ||
	    judge->shared || frame->fault || wire->refresh_on_read || ssi_is_biss(wire->format))
		return false;
	/*
	 * Only the idle and closing checks together catch every frame that was clocked too
	 * early.
	 */
	if (wire->format->skip_idle || wire->format->skip_closing)
		return false;

	verdict = ssi_judge_pauses(judge, frame, quick);

	return verdict == SSI_WHOLE || verdict == SSI_WHOLE_IF_HEAD_STAYS;
}

/* Apply all rules to one frame. Return whether judge->result is ready to be delivered. */
static bool ssi_see_frame(struct ssi_judge *judge, const struct ssi_burst *burst,
			  const struct ssi_frame *frame)
{
	struct ssi_timing *timing = frame->len == judge->len ? &judge->plain : &judge->doubled;
	struct ssi_reading *reading = &judge->reading;
	const struct ssi_wire *wire = judge->wire;
	bool fresh = ssi_is_fresh(judge, burst, frame), quick, retake, head_stayed;
	enum ssi_verdict verdict;

	ssi_timing_add(timing, &wire->clock, 8 * frame->len, burst->took);
	quick = ssi_left_no_time_to_pause(timing, &wire->clock, burst->took);
	retake = ssi_deserves_retake(judge, burst->took - timing->quickest > HELD_UP_NS);
	head_stayed = reading->awaits_next && frame->head == judge->result.head;
	reading->awaits_next = false;
	reading->retried = !fresh;
	reading->fresh = fresh ? reading->fresh + 1 : 0;
	if (!fresh) {
		ssi_note_flags(reading, frame);
		reading->awaits_next = ssi_may_prove_fresh(judge, frame, quick);
		judge->result = *frame;
		return false;
	}
	judge->head = frame->head;

	verdict = ssi_judge_pauses(judge, frame, quick);
	if (verdict == SSI_WHOLE || verdict == SSI_WHOLE_IF_HEAD_STAYS)
		ssi_note_flags(reading, frame);
	if (verdict != SSI_WHOLE)
		reading->wants_long = ++reading->doubted >= PLAIN_TRIES ||
				      judge->clean_tails < ENOUGH_TAILS || verdict == SSI_CUT_SHORT;
	if (head_stayed)
		return true;

	judge->result = *frame;
	/* With refresh-on-read, the first frame holds a position from before this reading. */
	if (wire->refresh_on_read && !judge->request.lead_in && reading->fresh == 1)
		return false;
	if (retake && !frame->fault)
		return false;
	reading->awaits_next = verdict == SSI_WHOLE_IF_HEAD_STAYS;

	return verdict == SSI_WHOLE;
}

static void ssi_request_next(struct ssi_judge *judge, bool rested_long)
{
	const struct ssi_reading *reading = &judge->reading;

	judge->request = (struct ssi_request){
		.len = reading->wants_long ? ssi_long_len(judge->wire) : judge->len,
		/* Once a frame was not fresh, the rest of the reading gets long pauses. */
		.long_pause = reading->fresh < reading->transfers || judge->hides_early_frame,
		.lead_in = judge->shared || rested_long || judge->good_lead_ins < ENOUGH_LEAD_INS,
	};
}

static void ssi_give_up(struct ssi_judge *judge, const struct ssi_frame *last)
{
	const struct ssi_wire *wire = judge->wire;

	judge->result = *last;
	judge->result.value.warning = false;
	/*
	 * A BiSS-C frame that keeps failing its checks, with no pattern of restarts, is probably
	 * described wrongly. It keeps the fault "corrupt".
	 */
	if (!ssi_is_biss(wire->format) || last->fault != POSITION_CORRUPT ||
	    ssi_restarts_regularly(wire, last, ssi_least_bytes(wire->format)))
		judge->result.fault = POSITION_INTERRUPTED;
}

/* Judge the result of the requested transfer, and return whether the reading is over. */
bool ssi_judge_see(struct ssi_judge *judge, const struct ssi_burst *burst)
{
	struct ssi_reading *reading = &judge->reading;
	struct ssi_frame frame;
	bool over;

	ssi_decode_transfer(judge->wire->format, burst->bytes, judge->request.len, &frame);
	frame.latched = burst->latched;
	over = ssi_see_frame(judge, burst, &frame);
	judge->hides_early_frame = ssi_hides_early_frame(judge->wire->format, &frame);

	if (over) {
		ssi_note_flags(reading, &judge->result);
		return true;
	}
	if (++reading->transfers == MAX_TRANSFERS ||
	    reading->restarted_tails == MAX_RESTARTED_TAILS) {
		ssi_give_up(judge, &frame);
		return true;
	}
	ssi_request_next(judge, false);

	return false;
}

/* Start a reading. The clock has rested for @rest_ns since the last transfer. */
void ssi_judge_begin(struct ssi_judge *judge, s64 rest_ns)
{
	judge->reading = (struct ssi_reading){ };
	ssi_request_next(judge, rest_ns > SSI_LONG_REST_NS);
}

/*
 * Go back to lead-in frames. Call this when the clock line may have had stray edges, as after a
 * suspend or a failed transfer.
 */
void ssi_judge_distrust_clock(struct ssi_judge *judge)
{
	judge->good_lead_ins = 0;
}

/* Whether the first frame of each reading is spoiled, though the controller is not shared */
bool ssi_judge_always_drops_a_frame(const struct ssi_judge *judge)
{
	return !judge->shared && judge->spoiled_firsts == ENOUGH_LEAD_INS;
}

void ssi_judge_init(struct ssi_judge *judge, const struct ssi_wire *wire)
{
	*judge = (struct ssi_judge){
		.wire = wire,
		.len = ssi_whole_words(wire, ssi_least_bytes(wire->format)),
	};
}
