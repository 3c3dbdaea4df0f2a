// SPDX-License-Identifier: GPL-2.0-only
/* Correction, direction, bias and wrap, against exact fractions. SEED picks the encoders. */

#include "../../drivers/portable/calibration.h"
#include "seeded.h"

#define ENCODERS	2000
#define PLACES		50

static struct correction table;
static struct correction_point *const points = table.points, *last;
static struct calibration calibration;

/* Make up an encoder with 2^@least_bits to 2^@most_bits counts, signed or unsigned. */
static void make_encoder(int least_bits, int most_bits, bool repeats)
{
	do {
		table.range = of_any_width(most_bits);
	} while (table.range < 1LL << least_bits);
	table.first = between(0, 1) ? 0 : -(table.range / 2);
	table.repeats = repeats;
	calibration = (struct calibration){
		.correction = &table,
		.inverted = between(0, 1),
		.range = table.range,
	};
}

/*
 * Make up a table that covers at most @span counts. Its errors are at most @worst, and change by at
 * most 1 per count.
 */
static void make_table(s64 span, s64 worst)
{
	s64 wanted = between(1, span < CORRECTION_MAX_POINTS ? span : CORRECTION_MAX_POINTS);
	unsigned int index;

	do {
		last = points;
		last->count = table.first + between(0, table.range - 1);
		last->error = between(-worst, worst);
		for (table.length = 1; table.length < wanted; table.length++, last++) {
			s64 step = between(1, span / wanted);

			last[1].count = last->count + step;
			last[1].error = last->error + between(1 - step, step);
			if (llabs(last[1].error) > worst)
				last[1].error = last->error;
		}
	} while (table.repeats && last->count + last->error >=
		 points->count + points->error + table.range);
	CHECK_EQ(correction_check(&table, &index), CORRECTION_OK);
}

static s64 nearest_on_line(struct correction_point from, struct correction_point to, s64 place)
{
	s128 width = to.count - from.count;
	s128 numerator = (s128)from.error * (to.count - place) +
			 (s128)to.error * (place - from.count);

	return floor_of(2 * numerator + width, 2 * width);
}

/* Return the corrected @place. A place is a count along the machine, and does not wrap. */
static s64 true_place(s64 place)
{
	struct correction_point again = { points->count + table.range, points->error };
	s64 in_turn = table.repeats ? points->count + modulo(place - points->count, table.range) :
				      place;

	if (in_turn <= points->count)
		return place + points->error;
	for (const struct correction_point *point = points; point < last; point++) {
		if (in_turn <= point[1].count)
			return place + nearest_on_line(point[0], point[1], in_turn);
	}

	return place + (table.repeats ? nearest_on_line(*last, again, in_turn) : last->error);
}

static s64 own_count(s64 place)
{
	return table.first + modulo(place - table.first, table.range);
}

static s64 directed(s64 counts)
{
	return calibration.inverted ? -counts : counts;
}

/* Return a random place, which is often at or beside a point of the table. */
static s64 any_place(s64 least, s64 most)
{
	s64 place = points[between(0, table.length - 1)].count + between(-1, 1);

	return between(0, 2) || place < least || place > most ? between(least, most) : place;
}

TEST(a_geared_axis_reads_true_for_half_a_range_each_way)
{
	int passed_the_end = 0;

	for (int i = 0; i < ENCODERS; i++) {
		s64 value = between(-(1LL << 48), 1LL << 48), worst, zero, reach;

		make_encoder(8, 48, false);
		worst = between(0, table.range / 64);
		make_table(table.range / 4, worst);
		zero = between(points->count - table.range / 8, last->count + table.range / 8);
		calibration.range_start = value - table.range / 2;
		CHECK(calibration_find_bias(&calibration, own_count(zero), value));

		reach = table.range / 2 - 4 * worst - 1;
		for (int j = 0; j < PLACES; j++) {
			s64 place = j < 2 ? zero + (j ? reach : -reach) :
					    any_place(zero - reach, zero + reach);

			CHECK_EQ(calibration_apply(&calibration, own_count(place)),
				 value + directed(true_place(place) - true_place(zero)));
			passed_the_end += own_count(place) - place != own_count(zero) - zero;
		}
	}
	CHECK(passed_the_end > ENCODERS);
}

TEST(a_single_turn_repeats_its_table_with_a_wrap_and_with_counted_turns)
{
	for (int i = 0; i < ENCODERS; i++) {
		s64 zero, value;

		make_encoder(2, 48, true);
		make_table(table.range, between(0, table.range / 8));
		calibration.range_start = between(-table.range, table.range);
		value = calibration.range_start + between(0, table.range - 1);
		zero = table.first + between(0, table.range - 1);
		CHECK(calibration_find_bias(&calibration, zero, value));

		for (int j = 0; j < PLACES; j++) {
			s64 place = any_place(-2 * table.range, 2 * table.range) +
				    between(-1000, 1000) * table.range;
			s64 raw = value + directed(true_place(place) - true_place(zero));

			calibration.range = 0;
			CHECK_EQ(calibration_apply(&calibration, place), raw);
			calibration.range = table.range;
			CHECK_EQ(calibration_apply(&calibration, own_count(place)),
				 calibration.range_start +
				 modulo(raw - calibration.range_start, table.range));
		}
	}
}

TEST(a_linear_encoder_holds_the_end_values_to_the_ends_of_its_count)
{
	for (int i = 0; i < ENCODERS; i++) {
		s64 end;

		make_encoder(2, 48, false);
		make_table(between(1, table.range), between(0, table.range - 1));
		end = table.first + table.range - 1;
		calibration.range = 0;
		calibration.bias = between(-(1LL << 49), 1LL << 49);
		for (int j = 0; j < PLACES && last->count <= end; j++) {
			s64 place = j < 2 ? (j ? end : table.first) : any_place(table.first, end);

			CHECK_EQ(calibration_apply(&calibration, place),
				 directed(true_place(place)) + calibration.bias);
		}
	}
}

/* Whether @raw is near the wrap: within the difference between the table's two end errors */
static bool is_at_the_wrap(s64 raw)
{
	s64 above = raw - calibration.range_start, slack = llabs(last->error - points->error);

	return above <= slack + 2 || table.range - above <= slack + 2;
}

TEST(no_table_makes_a_jump_or_a_reversal_away_from_the_wrap)
{
	for (int i = 0; i < ENCODERS; i++) {
		make_encoder(7, 10, false);
		make_table(table.range * 3 / 4, table.range / 32);
		calibration.range = i % 4 ? table.range : 0;
		calibration.range_start = between(-table.range, table.range);
		calibration.bias = between(-table.range, table.range);

		for (s64 count = table.first; count < table.first + table.range; count++) {
			s64 raw = calibration_apply(&calibration, count);
			s64 next = calibration_apply(&calibration, own_count(count + 1));

			if (calibration.range ? !is_at_the_wrap(raw) : own_count(count + 1) > count)
				CHECK_RANGE(directed(next - raw), 0, 2);
		}
	}
}

TEST(a_bias_is_found_unless_the_wrap_is_beside_the_place_or_the_table)
{
	for (int i = 0; i < 10 * ENCODERS; i++) {
		s64 count, value, worst;

		make_encoder(7, 10, false);
		worst = table.range / 32;
		make_table(table.range * 3 / 4, worst);
		count = table.first + between(0, table.range - 1);
		value = i % 2 ? 0 : between(0, table.range - 1);
		if (calibration_find_bias(&calibration, count, value)) {
			CHECK_EQ(calibration_apply(&calibration, count), value);
			continue;
		}

		CHECK(!correction_covers(&table, count));
		CHECK((value && is_at_the_wrap(value)) ||
		      is_at_the_wrap(calibration_apply(&calibration, own_count(points->count))) ||
		      is_at_the_wrap(calibration_apply(&calibration, own_count(last->count))));
	}
}

TEST(a_table_comes_back_from_its_text_or_is_too_long_for_it)
{
	char page[CORRECTION_TEXT_SIZE];
	struct correction read;

	for (int i = 0; i < ENCODERS / 10; i++) {
		make_encoder(2, 40, false);
		make_table(table.range, between(0, table.range - 1));
		CHECK(correction_format(&table, page) > 0);
		CHECK_EQ(correction_parse(&read, page), 0);
		CHECK_EQ(read.length, table.length);
		CHECK(!memcmp(read.points, points, table.length * sizeof(*points)));
	}

	for (table.length = 0; table.length < CORRECTION_MAX_POINTS; table.length++)
		points[table.length] = (struct correction_point){ 1LL << 47, -(1LL << 47) };
	CHECK_EQ(correction_format(&table, page), -E2BIG);
}

static const struct {
	const char *name, *text;
	enum correction_mistake mistake;
	unsigned int index;
	bool repeats;
} tables[] = {
	{ "past the count's end", " 999\t+1\n\n1998 -997 ", CORRECTION_OK, 2 },
	{ "below the counts", "-1 0", CORRECTION_OUTSIDE },
	{ "above the counts", "1000 0", CORRECTION_OUTSIDE },
	{ "a count twice", "1 0\n5 0\n5 1", CORRECTION_UNORDERED, 2 },
	{ "a whole range", "5 0\n1005 0", CORRECTION_TOO_LONG, 1 },
	{ "a huge error", "5 0\n6 1000", CORRECTION_HUGE_ERROR, 1 },
	{ "standing still", "0 0\n10 5\n20 -5", CORRECTION_BACKWARDS, 2 },
	{ "longer than the range", "0 -5\n990 5", CORRECTION_OK, 2 },
	{ "longer than a turn", "0 -5\n990 5", CORRECTION_BACKWARDS_ROUND, 1, true },
};

TEST_EACH(the_check_names_the_point, tables)
{
	unsigned int index;

	table = (struct correction){ .range = 1000, .repeats = row->repeats };
	CHECK_EQ(correction_parse(&table, row->text), 0);
	CHECK_EQ(correction_check(&table, &index), row->mistake);
	CHECK_EQ(index, row->index);
}

TEST(a_malformed_text_is_refused)
{
	static const char * const texts[] = {
		"", "\n", "5", "5\n6", "5 6 7", "5-6", "5 6x", "5 1.5", "5,6", "- 5 6", "off\n5 6",
		"offf", "0x10 1", "18446744073709551621 0",
	};

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		if (correction_parse(&table, texts[i]) != -EINVAL)
			FAIL("\"%s\" is taken", texts[i]);
	}
}
