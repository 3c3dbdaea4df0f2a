// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the frame in each transfer. Three layouts are tried: BiSS-C, SSI followed by a repeat,
 * and SSI followed by a constant level. A pause of the SPI controller restarts the encoder, and so
 * tears the frame. That also spoils the bits after the frame, so most torn frames are dropped here.
 * No rule trusts a single frame.
 */

#include "../cli/support.h"
#include "check.h"

#define CAPTURE_BITS	(8 * CAPTURE_BYTES)
#define MAX_LENGTH	64
#define MIN_REPEAT	4
/* A level that holds for this many frames in a row is not a glitch. */
#define HELD		6
/* A frame's end or a bit's level is real if this many of 32 successive frames show it. */
#define END_VOTES	12
#define BISS_IDLE_BITS	2
#define BISS_CRC_BITS	3

static bool bit_at(const struct capture *capture, int bit)
{
	return capture->bytes[bit / 8] >> (7 - bit % 8) & 1;
}

/* Return 64 bits of the transfer, with bit @first as the highest. Bits past its end are 0. */
static u64 bits_from(const struct capture *capture, int first)
{
	int byte = first / 8, skip = first % 8;
	u64 bits = 0;

	for (int i = 0; i < 8; i++, byte++)
		bits = bits << 8 | (byte < CAPTURE_BYTES ? capture->bytes[byte] : 0);

	return bits << skip | (byte < CAPTURE_BYTES ? capture->bytes[byte] >> (8 - skip) : 0);
}

/* The first bit from @bit on that is not @level, or the transfer's end */
static int skip_level(const struct capture *capture, int bit, bool level)
{
	while (bit < CAPTURE_BITS && bit_at(capture, bit) == level)
		bit++;

	return bit;
}

static size_t count_ones(const struct capture *captures, size_t count, int bit)
{
	size_t ones = 0;

	for (size_t i = 0; i < count; i++)
		ones += bit_at(&captures[i], bit);

	return ones;
}

const char *check_line(const struct capture *captures, size_t count)
{
	size_t high = 0, low = 0, restarted = 0, most = count - count / 10;

	if (count < ENOUGH_VARIETY)
		return "too few frames were read; scan for longer";

	for (size_t i = 0; i < count; i++) {
		const u8 *bytes = captures[i].bytes;

		if (memcmp(bytes, bytes + 1, CAPTURE_BYTES - 1))
			continue;
		high += bytes[0] == 0xff;
		low += bytes[0] == 0x00;
		restarted++;
	}

	if (high >= most)
		return "the data line is stuck high; check the encoder's supply and the clock pair";
	if (low >= most)
		return "the data line is stuck low; check the encoder's supply and the data pair";
	if (restarted >= most)
		return "every byte starts the frame anew; a higher --clock shortens the gaps";

	return NULL;
}

static void add_word(struct words *words, const struct capture *capture, u64 bits)
{
	words->at[words->count++] = (struct word){ capture->time, bits };
}

/* Learn which bits change, and drop the frames that disagree on the others. */
static void settle(struct words *words)
{
	u64 held_high = 0, held_low = 0;
	size_t kept = 0;

	for (size_t i = 0; i + HELD <= words->count; i++) {
		u64 all = ~0ULL, any = 0;

		for (int j = 0; j < HELD; j++) {
			all &= words->at[i + j].bits;
			any |= words->at[i + j].bits;
		}
		held_high |= all;
		held_low |= ~any;
	}
	words->changed = ~(held_high ^ held_low) & low_bits(words->length);

	/* A bit that changes with nearly every frame may never hold one of its levels. */
	for (int bit = 0; bit < words->length; bit++) {
		size_t votes = 0;
		u32 recent = 0;

		for (size_t i = 0; i < words->count && !(words->changed >> bit & 1); i++) {
			votes -= recent >> 31;
			recent = recent << 1 | ((words->at[i].bits ^ held_high) >> bit & 1);
			votes += recent & 1;
			if (votes >= END_VOTES)
				words->changed |= BIT_ULL(bit);
		}
	}
	words->levels = held_high & ~words->changed;

	for (size_t i = 0; i < words->count; i++) {
		if ((words->at[i].bits & ~words->changed) == words->levels)
			words->at[kept++] = words->at[i];
	}
	words->count = kept;
	find_check(words);
}

static int end_of(const struct words *words, size_t index)
{
	u64 bits = words->tail == TAIL_ONES ? ~words->at[index].bits : words->at[index].bits;

	return bits ? MAX_LENGTH - __builtin_ctzll(bits) : 0;
}

/*
 * Find the frame's length, and shift the tail out of each word. On entry, each word has the frame's
 * first bit in bit 63.
 */
static void cut_tail(struct words *words)
{
	int votes[MAX_LENGTH + 1] = { };
	size_t kept = 0;

	words->length = 1;
	for (size_t i = 0; i < words->count; i++) {
		int end = end_of(words, i);

		if (i >= 32)
			votes[end_of(words, i - 32)]--;
		if (++votes[end] >= END_VOTES && end > words->length)
			words->length = end;
	}

	for (size_t i = 0; i < words->count; i++) {
		if (end_of(words, i) > words->length)
			continue;
		words->at[kept] = words->at[i];
		words->at[kept++].bits >>= MAX_LENGTH - words->length;
	}
	words->count = kept;
	settle(words);
}

static void cut_as_biss(const struct capture *captures, size_t count, struct words *words)
{
	size_t starts[CAPTURE_BITS] = { };

	words->biss = true;
	for (const struct capture *capture = captures; capture < captures + count; capture++) {
		int ack = skip_level(capture, 0, true), start = skip_level(capture, ack, false);
		/* The data begins after the start bit and the CDS bit. */
		int first = start + 2;

		if (ack < BISS_IDLE_BITS || first + MAX_LENGTH >= CAPTURE_BITS ||
		    skip_level(capture, first + MAX_LENGTH, false) < CAPTURE_BITS)
			continue;

		add_word(words, capture, bits_from(capture, first));
		if (++starts[start] >= HELD && start - BISS_IDLE_BITS > words->most_busy)
			words->most_busy = start - BISS_IDLE_BITS;
	}
	cut_tail(words);
}

static bool cut_as_repeat(const struct capture *captures, size_t count, struct words *words)
{
	int spare = MAX_LENGTH - words->length;

	words->count = 0;
	for (size_t i = 0; i < count && i - words->count <= count / 2; i++) {
		const struct capture *capture = &captures[i];
		u64 bits = bits_from(capture, 1) >> spare;

		if (!bit_at(capture, words->length + 1) &&
		    !bit_at(capture, 2 * words->length + 2) &&
		    bits == bits_from(capture, words->length + 2) >> spare &&
		    bit_at(capture, 0) != words->idle_low)
			add_word(words, capture, bits);
	}
	if (words->count < count / 2)
		return false;
	settle(words);

	/* A single position can look like a repeat by chance, so demand several different words. */
	return words->variety >= ENOUGH_VARIETY / 4;
}

static void cut_as_ssi(const struct capture *captures, size_t count, struct words *words)
{
	struct words blank = { words->at, .idle_low = count_ones(captures, count, 0) < count / 2 };
	bool ones = count_ones(captures, count, CAPTURE_BITS - 1) > count / 2;

	for (int length = MIN_REPEAT; length <= MAX_LENGTH; length++) {
		*words = blank;
		words->tail = TAIL_REPEAT;
		words->length = length;
		if (cut_as_repeat(captures, count, words))
			return;
	}

	*words = blank;
	words->tail = ones ? TAIL_ONES : TAIL_ZEROS;
	for (const struct capture *capture = captures; capture < captures + count; capture++) {
		if (bit_at(capture, 0) != words->idle_low &&
		    skip_level(capture, 1 + MAX_LENGTH, ones) == CAPTURE_BITS)
			add_word(words, capture, bits_from(capture, 1));
	}
	cut_tail(words);
}

/*
 * Return whether many transfers are equal. An encoder that repeats its frame fits none of the
 * layouts while it rests, and the user must then be told to move the axis.
 */
static bool mostly_alike(const struct capture *captures, size_t count)
{
	size_t alike = 0;

	for (size_t i = 1; i < count; i++)
		alike += !memcmp(captures[i].bytes, captures[i - 1].bytes, MAX_LENGTH / 8);

	return alike > count / 4;
}

static bool has_usual_crc(const struct words *words)
{
	bool from_ones = words->crc_start == low_bits(check_bits(words));

	return check_bits(words) >= BISS_CRC_BITS &&
	       (!words->crc_start || (from_ones && !words->biss));
}

/*
 * While its start bit stays in one place, a BiSS-C frame looks like an SSI frame with some fixed
 * leading bits. Only the CRC tells them apart. The two layouts start the CRC at different bits, and
 * the right layout gives it a usual start value.
 */
static bool is_biss(struct words *ssi, struct words *biss)
{
	bool ssi_crc = check_bits(ssi) >= BISS_CRC_BITS;

	ssi->protocol_known = true;
	if (biss->count < ssi->count - ssi->count / 5 ||
	    (ssi->tail == TAIL_REPEAT && ssi->count > biss->count) || !biss->count)
		return false;
	if (biss->variety < ENOUGH_VARIETY)
		return true;
	ssi->begins_like_biss = check_bits(biss) < BISS_CRC_BITS;
	if (ssi->begins_like_biss)
		return false;

	biss->protocol_known = !ssi_crc || has_usual_crc(ssi) != has_usual_crc(biss);

	return !biss->protocol_known || !ssi_crc || has_usual_crc(biss);
}

const char *find_words(const struct capture *captures, size_t count, struct words *words)
{
	const char *problem = check_line(captures, count);
	size_t idle_ones = count_ones(captures, count, 0);
	struct words ssi = { }, biss = { };

	*words = ssi;
	if (problem)
		return problem;
	if (idle_ones > count / 5 && idle_ones < count - count / 5)
		return "the bit before the frame changes; check the wiring of both pairs";

	ssi.at = grow(NULL, count, sizeof(*ssi.at));
	biss.at = grow(NULL, count, sizeof(*biss.at));
	cut_as_ssi(captures, count, &ssi);
	cut_as_biss(captures, count, &biss);
	*words = is_biss(&ssi, &biss) ? biss : ssi;
	free(words->biss ? ssi.at : biss.at);

	if (words->count < count / 4)
		return mostly_alike(captures, count) ?
		       "the axis did not move, or its frame has more than 64 bits" :
		       "no frame ends within 64 bits; check the wiring, or try another --clock";
	if (!words->changed)
		return "the axis did not move; move it while the scan runs";
	if (words->variety < ENOUGH_VARIETY)
		return "the axis did not move, or too little; move it by some hundred counts";

	return NULL;
}
