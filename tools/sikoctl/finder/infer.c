// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turning what the frames prove into a struct ssi_format. Where the frames prove nothing, the
 * format is made strict, so that the driver reports a fault rather than a wrong position.
 */

#include <stdarg.h>

#include "../cli/support.h"
#include "check.h"
#include "infer.h"
#include "track.h"

#define MASK_BITS		32
/*
 * If the frame's end is not known, this many more bits are checked. An error flag there cannot be
 * seen while it has the same level as the tail.
 */
#define WATCHED_BITS		8
#define BISS_STATUS_BITS	2
#define BISS_BUSY_CLOCKS	32

struct inquiry {
	struct words words;
	struct field field;
	struct track track;
	struct travel travel;
	struct encoder_finding *found;
};

static __printf(3, 4) void doubt(struct encoder_finding *found, unsigned int missing,
				 const char *text, ...)
{
	va_list args;

	found->known &= ~missing;
	found->missing |= missing;
	va_start(args, text);
	vsnprintf(found->doubts[found->doubt_count++], sizeof(*found->doubts), text, args);
	va_end(args);
}

static void mark(struct inquiry *inquiry, u64 bits, char letter)
{
	for (int bit = 0; bit < inquiry->words.length; bit++) {
		if (bits >> bit & 1)
			inquiry->found->pattern[inquiry->words.length - 1 - bit] = letter;
	}
}

static void describe_framing(struct inquiry *inquiry)
{
	struct encoder_finding *found = inquiry->found;
	const struct words *words = &inquiry->words;
	struct ssi_format *frame = &found->format;

	mark(inquiry, ~0ULL, '0');
	mark(inquiry, words->levels, '1');
	mark(inquiry, words->changed, '?');
	mark(inquiry, low_bits(check_bits(words)), 'c');

	found->known |= FACT_PROTOCOL;
	if (words->polynomial)
		found->known |= FACT_CHECK;
	if (words->polynomial || words->tail == TAIL_REPEAT)
		found->known |= FACT_LENGTH;
	if (!words->protocol_known)
		doubt(found, FACT_PROTOCOL | FACT_LENGTH | FACT_CHECK | FACTS_LAYOUT,
		      "Whether it is BiSS-C, or SSI that begins alike. Scan again at another --clock, which moves a BiSS-C start bit.");

	if (words->biss) {
		frame->busy_clocks = BISS_BUSY_CLOCKS;
		if (words->most_busy > BISS_BUSY_CLOCKS / 2)
			frame->busy_clocks = 2 * words->most_busy;
		frame->zeros_follow = true;
	}
	frame->double_read = words->tail == TAIL_REPEAT;
	frame->skip_idle = words->idle_low;
	frame->skip_closing = words->tail == TAIL_ONES;

	if (words->polynomial == PARITY_POLYNOMIAL) {
		frame->parity = words->inverted ? SSI_ODD_PARITY : SSI_EVEN_PARITY;
	} else {
		frame->crc_polynomial = words->polynomial;
		frame->crc_start = words->crc_start;
		frame->crc_inverted = words->inverted;
	}
}

/*
 * If an encoder's number of steps is not a power of two, its position wraps before the field is
 * full. In Gray excess code, the position also starts above 0. Return whether exactly one of these
 * two cases explains the wrap that was seen.
 */
static bool explain_short_cycle(struct inquiry *inquiry)
{
	struct encoder_finding *found = inquiry->found;
	const struct track *track = &inquiry->track;
	s64 steps = find_scale(inquiry->travel, track->travel, track->blur).steps;
	s64 excess = ((s64)BIT_ULL(field_bits(&inquiry->field)) - steps) / 2;
	bool plain = track->greatest < steps;
	bool centred = inquiry->field.gray && track->least >= excess &&
		       track->greatest < excess + steps;

	if (excess <= 0 || llabs(steps - track->cycle) > steps / 50 || plain == centred)
		return false;

	found->format.excess = centred ? excess : 0;
	found->revolutions = 1;

	return true;
}

/* Try the field as an unsigned number, then as sign and magnitude, until the axis never jumps. */
static bool explain_motion(struct inquiry *inquiry)
{
	struct track *track = &inquiry->track, signed_track;

	*track = follow_field(&inquiry->words, &inquiry->field, NO_SIGN);
	if (!track->jumps && (!track->cycle || track->full_cycle))
		return true;
	if (!track->jumps && inquiry->found->rotary && explain_short_cycle(inquiry))
		return true;

	signed_track = follow_field(&inquiry->words, &inquiry->field, SIGN_AND_MAGNITUDE);
	if (signed_track.jumps || signed_track.cycle || signed_track.least >= 0 ||
	    signed_track.greatest <= 0)
		return false;

	*track = signed_track;
	inquiry->found->format.sign = SSI_SIGN_MAGNITUDE;

	return true;
}

/*
 * The position has passed between all ones and 0. For a rotary encoder that is the end of its
 * range. For a linear encoder it means a signed position that has passed zero.
 */
static void describe_full_cycle(struct inquiry *inquiry)
{
	struct encoder_finding *found = inquiry->found;

	if (found->rotary)
		return;

	if (!inquiry->travel.nanometers)
		doubt(found, FACT_SIGN,
		      "Whether the position is signed: it passed from its greatest code to 0. A linear encoder needs signed-position, a rotary one nothing. --travel tells them apart.");
	else if (inquiry->field.gray && !inquiry->track.sends_last_code)
		doubt(found, FACT_SIGN,
		      "How it sends a negative position: signed-position, or sign-magnitude with sign-outside-gray. They differ by one count. Scan again, and pass zero slowly.");
	else
		found->format.sign = SSI_TWOS_COMPLEMENT;
}

/* The position's first bit is known, so the steady bits before it are not part of the position. */
static void describe_leading_bits(struct inquiry *inquiry)
{
	struct encoder_finding *found = inquiry->found;
	int count = inquiry->words.length - 1 - inquiry->field.top;
	struct ssi_format *frame = &found->format;

	found->known |= FACT_FIRST_BIT | FACT_SIGN;
	frame->leading_bits = count;
	frame->position_bits = field_bits(&inquiry->field);
	if (inquiry->track.full_cycle)
		describe_full_cycle(inquiry);
	if (!count)
		return;

	frame->leading_error.high = ~inquiry->words.levels >> (inquiry->field.top + 1) &
				    low_bits(count);
	frame->leading_error.low = inquiry->words.levels >> (inquiry->field.top + 1);
	doubt(found, count > MASK_BITS ? FACT_STATUS : 0,
	      "What the %d leading bits mean, which never changed. Any change in them counts as an error.",
	      count);
}

/* Steady bits before the changing ones may be position, sign or flags. */
static void describe_steady_top(struct inquiry *inquiry)
{
	const struct field *field = &inquiry->field;
	struct encoder_finding *found = inquiry->found;
	int count = inquiry->words.length - 1 - field->top;
	u64 base = inquiry->words.levels >> field->low, block = low_bits(field_bits(field));
	struct ssi_format *frame = &found->format;
	unsigned int missing = 0;
	const char *action;

	base = (field->gray ? from_gray(base) : base) & ~block;
	frame->position_bits = count + field_bits(field);

	if (frame->position_bits <= SSI_MAX_POSITION_BITS && inquiry->words.biss && found->rotary) {
		action = "All are taken as position, as BiSS-C has it.";
	} else if (frame->position_bits <= SSI_MAX_POSITION_BITS && base + block <= UINT32_MAX) {
		action = "valid-range holds them as they were; widen it from the data sheet.";
		frame->bounded = true;
		frame->least = base;
		frame->greatest = base + block;
	} else {
		action = "Take the position's width and sign from the data sheet.";
		missing = FACT_FIRST_BIT | FACT_SIGN;
	}

	doubt(found, missing,
	      "Whether the first %d bits, which never changed, are position, sign or flags. %s",
	      count, action);
}

static bool has_biss_status(const struct inquiry *inquiry)
{
	const struct words *words = &inquiry->words;
	int error_bit = check_bits(words) + BISS_STATUS_BITS - 1;

	return words->biss && inquiry->field.low == error_bit + 1 &&
	       (words->levels | words->changed) >> error_bit & 1;
}

static void describe_trailing_bits(struct inquiry *inquiry)
{
	struct encoder_finding *found = inquiry->found;
	const struct words *words = &inquiry->words;
	u64 flags = low_bits(inquiry->field.low) & ~low_bits(check_bits(words));
	struct ssi_format *frame = &found->format;
	u64 high = flags & ~words->changed & ~words->levels, low = flags & words->levels;
	int watched = found->known & FACT_LENGTH ? 0 : WATCHED_BITS;

	frame->trailing_bits = inquiry->field.low;
	if (has_biss_status(inquiry)) {
		found->known |= FACT_STATUS;
		frame->error.low = BIT(inquiry->field.low - 1);
		frame->warning.low = BIT(inquiry->field.low - 2);
		return;
	}

	if (watched > SSI_MAX_FRAME_BITS - words->length)
		watched = SSI_MAX_FRAME_BITS - words->length;
	frame->trailing_bits += watched;
	frame->error.high = high << watched | (words->tail == TAIL_ONES ? 0 : low_bits(watched));
	frame->error.low = low << watched | (words->tail == TAIL_ONES ? low_bits(watched) : 0);

	if (flags & words->changed)
		doubt(found, FACT_STATUS,
		      "What the trailing bits 0x%llx mean, which changed but are no position. Name them in an error or warning mask, or leave them out.",
		      (flags & words->changed) << watched);
	if (high | low)
		doubt(found, frame->trailing_bits > MASK_BITS ? FACT_STATUS : 0,
		      "What the trailing bits 0x%llx mean, which never changed. Any change in them counts as an error.",
		      (high | low) << watched);
	if (watched)
		doubt(found, 0,
		      "Where the frame ends, since a flag that stays %d looks like the line after it. So %d more bits are read, and any change in them counts as an error.",
		      words->tail == TAIL_ONES, watched);
	if (!flags && !watched)
		found->known |= FACT_STATUS;
}

static void describe_revolutions(struct inquiry *inquiry)
{
	struct encoder_finding *found = inquiry->found;
	u64 steps = found->scale.steps, codes = low_bits(found->format.position_bits) + 1;

	if (found->revolutions) {
		found->known |= FACT_REVOLUTIONS;
		found->format.range = steps;
	} else if (steps & (steps - 1) || steps > codes) {
		doubt(found, FACT_REVOLUTIONS,
		      "After how many revolutions the position repeats. Take it from the data sheet.");
	} else {
		found->known |= inquiry->track.full_cycle ? FACT_REVOLUTIONS : 0;
		found->format.range = codes;
	}
}

static void describe_scale(struct inquiry *inquiry)
{
	struct encoder_finding *found = inquiry->found;

	if (!inquiry->travel.nanometers && !found->rotary) {
		doubt(found, FACT_SCALE,
		      "The scale. Scan again with --travel 100mm or --travel 1rev, or take it from the data sheet.");
		return;
	}

	found->scale = find_scale(inquiry->travel, inquiry->track.travel, inquiry->track.blur);
	if (!found->scale.steps && !found->scale.nanometers) {
		doubt(found, FACT_SCALE,
		      "The scale. The move gives %.6g %s, which does not single out a usual value. Move further and more exactly, or take it from the data sheet.",
		      found->scale.measured,
		      found->rotary ? "counts a revolution" : "nm a count");
		return;
	}

	found->known |= FACT_SCALE;
	if (found->rotary)
		describe_revolutions(inquiry);
}

static void describe_position(struct inquiry *inquiry)
{
	const unsigned int all = FACTS_LAYOUT | FACT_SIGN | FACT_STATUS | FACT_SCALE;
	struct encoder_finding *found = inquiry->found;
	const struct track *track = &inquiry->track;
	struct field *field = &inquiry->field;

	if (!find_field(&inquiry->words, field) || field_bits(field) > SSI_MAX_POSITION_BITS) {
		doubt(found, all | FACT_CODE,
		      "Which bits are the position: none count in Gray or binary code. Scan again, and move the axis further, smoothly and in part slowly.");
		return;
	}
	if (!explain_motion(inquiry)) {
		if (track->jumps)
			doubt(found, all | FACT_CODE,
			      "Which bits are the position: the likeliest ones jump. The encoder may have sent a flag or an error value. Scan again, and keep it within its range.");
		else
			doubt(found, all | FACT_CODE,
			      "Which bits are the position: the likeliest ones wrap after about %lld counts. If that is one revolution, scan again slowly with --travel 1rev.",
			      track->cycle);
		return;
	}

	found->known |= FACT_CODE;
	found->format.gray = field->gray;
	mark(inquiry, inquiry->words.changed & ~low_bits(field->low), 'p');
	mark(inquiry, field->seldom & low_bits(field->low), 's');
	if (!field->low_known) {
		doubt(found, all,
		      "Where the position ends: the bits marked ? may be its finest, or a counter or checksum. Scan again, move further, and for a while very slowly.");
		return;
	}

	found->known |= FACT_LAST_BIT;
	found->travel = track->travel;
	found->net = track->net;
	if (!(inquiry->words.changed & ~low_bits(check_bits(&inquiry->words)) &
	      low_bits(field->low) & ~field->seldom))
		found->known |= FACT_CHECK;

	if (track->cycle || found->format.sign || field->top == inquiry->words.length - 1)
		describe_leading_bits(inquiry);
	else
		describe_steady_top(inquiry);
	describe_trailing_bits(inquiry);
	describe_scale(inquiry);
}

/* Check the description: the driver's own decoder must accept nine tenths of the good frames. */
static void try_description(const struct capture *captures, struct encoder_finding *found)
{
	size_t accepted = 0;

	if (found->missing & (FACTS_LAYOUT | FACT_CODE))
		return;

	for (size_t i = 0; i < found->frames; i++) {
		u8 bytes[SSI_MAX_BYTES] = { };
		struct ssi_value value;

		memcpy(bytes, captures[i].bytes, CAPTURE_BYTES);
		accepted += ssi_decode(&found->format, bytes, &value) == POSITION_OK;
	}

	if (accepted < found->whole - found->whole / 10)
		doubt(found, FACTS_LAYOUT,
		      "Why the driver would refuse %zu of the %zu frames with the likeliest layout. The encoder may be reporting an error.",
		      found->frames - accepted, found->frames);
}

const char *infer_encoder(const struct capture *captures, size_t count, struct travel travel,
			  struct encoder_finding *found)
{
	struct inquiry inquiry = { .travel = travel, .found = found };
	const char *problem = find_words(captures, count, &inquiry.words);

	*found = (struct encoder_finding){ .frames = count, .whole = inquiry.words.count,
					   .rotary = travel.revolutions };
	if (!problem) {
		describe_framing(&inquiry);
		describe_position(&inquiry);
		if (inquiry.words.begins_like_biss && ~found->known & (FACT_CHECK | FACT_LAST_BIT))
			doubt(found, FACT_PROTOCOL | FACT_LENGTH | FACT_CHECK | FACTS_LAYOUT,
			      "Whether it is SSI, or BiSS-C with a CRC that was not found. Scan again, and move further.");
		found->known &= ~found->missing;
		try_description(captures, found);
	}
	free(inquiry.words.at);

	return problem;
}
