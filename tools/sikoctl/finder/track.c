// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the position's bits. An axis cannot jump, so each position lies near the straight line in
 * time between the positions before and after it. Adding a true bit of the position to the bits
 * above it brings the number closer to that line. A status bit, a counter, a checksum or a bit that
 * is read in the wrong code does so only half of the time.
 */

#include <math.h>

#include "../cli/support.h"
#include "check.h"
#include "track.h"

/* To count as position, a bit must do better than chance by this many standard deviations. */
#define EVIDENCE	7
/* A frame this far from the line, in counts of the bit under test, says nothing about that bit. */
#define NEAR_LINE	16
/* A frame that equals one of this many earlier different frames shows rest or vibration. */
#define MEMORY		64
/* A bit is not position if the bit above it changes at least this many times as often. */
#define SELDOM		8
#define NEIGHBOURS	4
/* A step below 1/JOLT of the travel is taken for a jolt of the axis, and not for a jump. */
#define JOLT		50
/*
 * A step above 1/LEAP of the travel is always a jump, even if the steps around it are as large.
 * That happens when the axis vibrates at the place of the jump.
 */
#define LEAP		8

struct point {
	s64 time, value;
	double speed;
};

u64 from_gray(u64 code)
{
	for (int shift = 1; shift < 64; shift *= 2)
		code ^= code >> shift;

	return code;
}

/*
 * Set @fresh for each word that has not been seen recently. In @toggles, count for each bit how
 * often it has changed on the way to a fresh word.
 */
static void mark_fresh(const struct words *words, bool *fresh, size_t *toggles)
{
	u64 recent[MEMORY];
	size_t seen = 0;

	for (size_t i = 0; i < words->count; i++) {
		u64 bits = words->at[i].bits, flipped = i ? bits ^ words->at[i - 1].bits : 0;

		fresh[i] = flipped;
		for (size_t j = 0; fresh[i] && j < seen && j < MEMORY; j++)
			fresh[i] = recent[j] != bits;
		if (!fresh[i])
			continue;

		recent[seen++ % MEMORY] = bits;
		for (; flipped; flipped &= flipped - 1)
			toggles[__builtin_ctzll(flipped)]++;
	}
}

static double off_line(u64 before, u64 at, u64 after, double part)
{
	return (s64)(at - before) - part * (s64)(after - before);
}

static double evidence_for(int bit, const struct words *words, const u64 *numbers,
			   const bool *fresh)
{
	double sum = 0, squares = 0;

	for (size_t i = 1; i + 1 < words->count; i++) {
		const struct word *word = &words->at[i];
		u64 before = numbers[i - 1] >> bit, at = numbers[i] >> bit;
		u64 after = numbers[i + 1] >> bit;
		double part, upper, gain;

		if ((!fresh[i] && !fresh[i + 1]) || word[1].time <= word[-1].time)
			continue;

		part = (double)(word->time - word[-1].time) / (word[1].time - word[-1].time);
		upper = off_line(before & ~1ULL, at & ~1ULL, after & ~1ULL, part);
		if (fabs(upper) > NEAR_LINE)
			continue;

		gain = -upper * off_line(before & 1, at & 1, after & 1, part);
		sum += gain;
		squares += gain * gain;
	}

	return squares ? sum / sqrt(squares) : 0;
}

/*
 * Test the bits from the top down. The highest bits change too seldom to give evidence, so start at
 * the first bit that passes, and stop at the next bit that fails. Set @field->low, and return the
 * sum of the evidence.
 */
static double descend(const struct words *words, const bool *fresh, const size_t *toggles,
		      struct field *field)
{
	u64 *numbers = grow(NULL, words->count, sizeof(*numbers));
	double total = 0;

	for (size_t i = 0; i < words->count; i++) {
		numbers[i] = words->at[i].bits & low_bits(field->top + 1);
		if (field->gray)
			numbers[i] = from_gray(numbers[i]);
	}

	for (int bit = field->top - 1; bit >= check_bits(words); bit--) {
		bool lively = toggles[bit] > toggles[bit + 1] / SELDOM;
		double evidence = lively ? evidence_for(bit, words, numbers, fresh) : 0;

		if (evidence >= EVIDENCE) {
			total += evidence;
			field->low = bit;
		} else if (total) {
			break;
		}
	}
	free(numbers);

	return total;
}

/* Classify the bits between the lowest proven bit of the position and the CRC or parity. */
static void judge_lower_bits(const struct words *words, const size_t *toggles, struct field *field)
{
	int biss_low = check_bits(words) + 2, lively_low = field->low;

	for (int bit = field->low - 1; bit >= check_bits(words); bit--) {
		if (toggles[bit] <= toggles[field->low] / SELDOM)
			field->seldom |= BIT_ULL(bit) & words->changed;
		else if (lively_low == bit + 1)
			lively_low = bit;
	}

	/*
	 * Noise hides a fine encoder's lowest bits from the test. In BiSS-C, however, the position
	 * ends just before the two status bits.
	 */
	if (words->biss && lively_low == biss_low && words->levels & BIT_ULL(biss_low - 1))
		field->low = biss_low;
	field->low_known = field->low == lively_low;
}

bool find_field(const struct words *words, struct field *field)
{
	struct field binary = { top_bit(words->changed) }, gray = { binary.top, .gray = true };
	bool *fresh = grow(NULL, words->count, sizeof(*fresh));
	double for_binary, for_gray;
	size_t toggles[64] = { };

	mark_fresh(words, fresh, toggles);
	for_binary = descend(words, fresh, toggles, &binary);
	for_gray = descend(words, fresh, toggles, &gray);
	free(fresh);

	*field = for_gray > for_binary ? gray : binary;
	if (fmax(for_gray, for_binary) <= 2 * fmin(for_gray, for_binary))
		return false;
	judge_lower_bits(words, toggles, field);

	return true;
}

static s64 field_value(const struct field *field, enum track_sign sign, u64 bits)
{
	u64 value = bits >> field->low & low_bits(field_bits(field));
	u64 sign_bit = BIT_ULL(field_bits(field) - 1);

	if (field->gray)
		value = from_gray(value);

	return sign == SIGN_AND_MAGNITUDE && value & sign_bit ? -(s64)(value - sign_bit) :
								(s64)value;
}

/* Give each point the median of the speeds around it, which a glitch or a jump does not change. */
static void find_speeds(struct point *points, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		size_t first = i < NEIGHBOURS ? 0 : i - NEIGHBOURS;
		double sorted[2 * NEIGHBOURS];
		int known = 0;

		for (size_t j = first; j < i + NEIGHBOURS && j + 1 < count; j++) {
			double speed = llabs(points[j + 1].value - points[j].value) /
				       (points[j + 1].time - points[j].time + 1.0);
			int place = known++;

			for (; place && sorted[place - 1] > speed; place--)
				sorted[place] = sorted[place - 1];
			sorted[place] = speed;
		}
		points[i].speed = known ? sorted[known / 2] : 0;
	}
}

/* Could the axis get from @first to the later @last? A frame's time is only roughly known. */
static bool in_reach(const struct point *points, size_t count, size_t first, size_t last, s64 slack)
{
	s64 time = points[last + (last + 1 < count)].time - points[first - !!first].time;
	double reach = 3 * fmax(points[first].speed, points[last].speed) * time;

	return llabs(points[last].value - points[first].value) <= reach + slack + 4;
}

/*
 * Keep a point if it is within reach of two of the three points before it, or of two of the three
 * points after it. Return how many points are kept.
 */
static size_t drop_glitches(const struct point *points, size_t count, struct point *kept)
{
	size_t kept_count = 0;

	for (size_t i = NEIGHBOURS; i + NEIGHBOURS < count; i++) {
		int before = 0, after = 0;

		for (size_t step = 1; step <= 3; step++) {
			before += in_reach(points, count, i - step, i, 0);
			after += in_reach(points, count, i, i + step, 0);
		}
		if (before >= 2 || after >= 2)
			kept[kept_count++] = points[i];
	}

	return kept_count;
}

static void find_extremes(const struct point *points, size_t count, size_t *least, size_t *greatest)
{
	*least = 0;
	*greatest = 0;
	for (size_t i = 0; i < count; i++) {
		if (points[i].value < points[*least].value)
			*least = i;
		if (points[i].value > points[*greatest].value)
			*greatest = i;
	}
}

static void find_span(const struct point *points, size_t count, struct track *track)
{
	size_t least, greatest;

	find_extremes(points, count, &least, &greatest);
	track->least = points[greatest].value;
	track->greatest = points[least].value;
	for (size_t i = 0; i < count; i++) {
		if (i != least && points[i].value < track->least)
			track->least = points[i].value;
		if (i != greatest && points[i].value > track->greatest)
			track->greatest = points[i].value;
	}
}

/*
 * Return whether the encoder really sends @code. A flipped bit can turn @code - 1 into @code, but
 * far more seldom than the encoder would send @code itself.
 */
static bool sends_code(const struct point *points, size_t count, s64 code)
{
	size_t sent = 0, one_less = 0;

	for (size_t i = 0; i < count; i++) {
		sent += points[i].value == code;
		one_less += points[i].value == code - 1;
	}

	return sent > one_less / 3;
}

/*
 * Estimate how far noise or a sharp reversal may have moved the extreme point @at. The estimate is
 * about one step between the points around it.
 */
static s64 sharpness(const struct point *points, size_t count, size_t at)
{
	size_t first = at < 2 ? 0 : at - 2, last = at + 2 < count ? at + 2 : count - 1;
	s64 sum = 0;

	for (size_t i = first; i <= last; i++)
		sum += llabs(points[i].value - points[at].value);

	return 2 * sum / (3 * (s64)(last - first));
}

/* Take a step of over three quarters of the span for a wrap, and make the values continuous. */
static void unwrap(struct point *points, size_t count, s64 codes, struct track *track)
{
	s64 span = track->greatest - track->least + 1, offset = 0, last = points[0].value;
	/*
	 * Take a span within 2% of the field's range for the whole range. The nearest that a usual
	 * number of steps comes to a power of two is 1000 to 1024, which is 2.3% less.
	 */
	bool full = codes - span <= codes / 50;

	for (size_t i = 1; i < count; i++) {
		s64 step = points[i].value - last;

		last = points[i].value;
		if (llabs(step) > span - span / 4) {
			track->cycle = full ? codes : span;
			track->full_cycle = full;
			offset += step < 0 ? track->cycle : -track->cycle;
		}
		points[i].value += offset;
	}
}

/* The field has 48 bits at most. */
struct track follow_field(const struct words *words, const struct field *field,
			  enum track_sign sign)
{
	struct point *all = grow(NULL, words->count, 2 * sizeof(*all));
	struct point *points = all + words->count;
	struct track track = { }, unwrapped;
	size_t count, least, greatest;

	for (size_t i = 0; i < words->count; i++)
		all[i] = (struct point){ words->at[i].time,
					 field_value(field, sign, words->at[i].bits) };
	find_speeds(all, words->count);
	count = drop_glitches(all, words->count, points);
	if (count < words->count / 2) {
		free(all);
		return (struct track){ .jumps = words->count - count };
	}

	find_span(points, count, &track);
	track.sends_last_code = sends_code(points, count, low_bits(field_bits(field)));
	unwrap(points, count, BIT_ULL(field_bits(field)), &track);
	find_speeds(points, count);

	find_extremes(points, count, &least, &greatest);
	find_span(points, count, &unwrapped);
	track.travel = unwrapped.greatest - unwrapped.least;
	track.blur = 1 + sharpness(points, count, least) + sharpness(points, count, greatest);
	track.net = points[count - 1].value - points[0].value;
	for (size_t i = 1; i < count; i++)
		track.jumps += !in_reach(points, count, i - 1, i, track.travel / JOLT) ||
			       llabs(points[i].value - points[i - 1].value) > track.travel / LEAP;
	free(all);

	return track;
}
