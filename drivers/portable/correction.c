// SPDX-License-Identifier: LGPL-2.1-or-later
/* Checking a table of measured errors, interpolating in it, and its text. */

#include "arithmetic.h"
#include "correction.h"

/* A 48-bit count has at most this many digits, even with a whole range added. */
#define MAX_DIGITS	15
#define BLANKS		" \t"

static s64 corrected(const struct correction_point *point)
{
	return point->count + point->error;
}

static enum correction_mistake correction_check_point(const struct correction *table,
						      const struct correction_point *point)
{
	const struct correction_point *first = table->points;

	if (point->error <= -table->range || point->error >= table->range)
		return CORRECTION_HUGE_ERROR;
	if (point == first)
		return point->count < table->first || point->count >= table->first + table->range ?
		       CORRECTION_OUTSIDE : CORRECTION_OK;
	if (point->count <= point[-1].count)
		return CORRECTION_UNORDERED;
	if (point->count >= first->count + table->range)
		return CORRECTION_TOO_LONG;
	if (corrected(point) <= corrected(point - 1))
		return CORRECTION_BACKWARDS;
	if (table->repeats && corrected(point) >= corrected(first) + table->range)
		return CORRECTION_BACKWARDS_ROUND;

	return CORRECTION_OK;
}

/* Return the table's first mistake, and set @index to the point that has it. */
enum correction_mistake correction_check(const struct correction *table, unsigned int *index)
{
	enum correction_mistake mistake;

	for (*index = 0; *index < table->length; ++*index) {
		mistake = correction_check_point(table, &table->points[*index]);
		if (mistake)
			return mistake;
	}

	return CORRECTION_OK;
}

/* Whether the encoder's own @count lies between the first and the last point of the table */
bool correction_covers(const struct correction *table, s64 count)
{
	return wrap_into(count, table->points[0].count, table->range) <=
	       table->points[table->length - 1].count;
}

/*
 * Return the error at @count, on the straight line between two points. The corrected count is
 * rounded, and not the error, so that a rising count never gives a falling position.
 */
static s64 correction_interpolate(const struct correction_point *from,
				  const struct correction_point *to, s64 count)
{
	s64 rise = corrected(to) - corrected(from);

	if (count <= from->count)
		return from->error;
	if (count >= to->count || rise < 0)
		return to->error;

	return corrected(from) - count +
	       (s64)multiply_divide_nearest(rise, count - from->count, to->count - from->count);
}

/*
 * Return the error in the gap that leads from the last point round to the first point.
 *
 * A table that repeats is interpolated across the whole gap. In any other table, the error of
 * each end applies to that end's half of the gap. The two errors then blend in the middle:
 * errors that differ by 5 counts blend over 10 counts.
 */
static s64 correction_error_outside(const struct correction *table, s64 count)
{
	struct correction_point from = table->points[table->length - 1], to = table->points[0];
	s64 change = from.error > to.error ? from.error - to.error : to.error - from.error;
	s64 hold;

	to.count += table->range;
	hold = (to.count - from.count) / 2 - change;
	if (!table->repeats && hold > 0) {
		from.count += hold;
		to.count -= hold;
	}

	return correction_interpolate(&from, &to, count);
}

/*
 * Return the error that @table adds to @count. The table must have passed correction_check().
 * @count may differ from the encoder's own count by whole ranges.
 */
s64 correction_error(const struct correction *table, s64 count)
{
	const struct correction_point *points = table->points;
	unsigned int low = 0, high = table->length, middle;

	if (!table->length)
		return 0;

	count = wrap_into(count, points[0].count, table->range);
	while (high - low > 1) {
		middle = (low + high) / 2;
		if (points[middle].count <= count)
			low = middle;
		else
			high = middle;
	}

	return high < table->length ? correction_interpolate(&points[low], &points[high], count) :
				      correction_error_outside(table, count);
}

/* Return the text after the number and its blanks, or NULL if there is no number. */
static const char *correction_parse_number(const char *text, s64 *number)
{
	bool negative = *text == '-';
	size_t digits;

	text += negative || *text == '+';
	digits = strspn(text, "0123456789");
	if (!digits || digits > MAX_DIGITS || !strchr(BLANKS "\n", text[digits]))
		return NULL;

	for (*number = 0; digits; digits--)
		*number = *number * 10 + *text++ - '0';
	if (negative)
		*number = -*number;

	return text + strspn(text, BLANKS);
}

/* Read "off", or lines "COUNT ERROR", into the table's points. Return 0 or -EINVAL. */
int correction_parse(struct correction *table, const char *text)
{
	struct correction_point *point;

	table->length = 0;
	if (!strcmp(text, CORRECTION_OFF) || !strcmp(text, CORRECTION_OFF "\n"))
		return 0;
	/* sysfs cuts a longer write short, perhaps in the middle of a number. */
	if (strlen(text) > CORRECTION_TEXT_SIZE - sizeof("\n"))
		return -EINVAL;

	do {
		if (table->length == CORRECTION_MAX_POINTS)
			return -EINVAL;
		point = &table->points[table->length++];
		text = correction_parse_number(text + strspn(text, BLANKS), &point->count);
		text = text ? correction_parse_number(text, &point->error) : NULL;
		if (!text || (*text && *text != '\n'))
			return -EINVAL;
		text += strspn(text, "\n");
	} while (*text);

	return 0;
}

/*
 * Write the table into @text, which has CORRECTION_TEXT_SIZE bytes. Return the length of the
 * text, or -E2BIG if the table does not fit.
 */
int correction_format(const struct correction *table, char *text)
{
	const struct correction_point *point;
	int len = 0;

	if (!table->length)
		return snprintf(text, CORRECTION_TEXT_SIZE, "%s\n", CORRECTION_OFF);

	for (point = table->points; point < table->points + table->length; point++) {
		len += snprintf(text + len, CORRECTION_TEXT_SIZE - len, "%lld %lld\n", point->count,
				point->error);
		if (len >= CORRECTION_TEXT_SIZE)
			return -E2BIG;
	}

	return len;
}
