// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the name that a misspelt name was meant to be.
 *
 * Names are compared by counting slips. A slip is a letter that is missing, added, wrong, or
 * swapped with the next letter. Letter case, a vendor's prefix, and '_' or ' ' in place of '-'
 * are ignored.
 */

#include "portable.h"
#include "spelling.h"

#define MOST_SLIPS		3
#define LETTERS_FOR_A_SLIP	6
/* A name that is cut short, or has an extra ending, matches if this many letters agree. */
#define SHORTEST_STEM		6

static const char *without_vendor(const char *name)
{
	const char *comma = strchr(name, ',');

	return comma ? comma + 1 : name;
}

static char plain_letter(char letter)
{
	if (letter >= 'A' && letter <= 'Z')
		return letter - 'A' + 'a';

	return letter == '_' || letter == ' ' ? '-' : letter;
}

static size_t common_length(const char *a, const char *b)
{
	size_t len = 0;

	while (a[len] && plain_letter(a[len]) == plain_letter(b[len]))
		len++;

	return len;
}

/* Whether at most @slips slips turn @a into @b. The recursion is at most MOST_SLIPS deep. */
static bool is_within(const char *a, const char *b, unsigned int slips)
{
	size_t common = common_length(a, b);

	a += common;
	b += common;
	if (!*a || !*b)
		return strnlen(*a ? a : b, slips + 1) <= slips;
	if (!slips--)
		return false;

	return is_within(a + 1, b, slips) || is_within(a, b + 1, slips) ||
	       is_within(a + 1, b + 1, slips) ||
	       (a[0] == b[1] && a[1] == b[0] && is_within(a + 2, b + 2, slips));
}

static bool share_a_stem(const char *a, const char *b)
{
	size_t common = common_length(a, b);

	return common >= SHORTEST_STEM && (!a[common] || !b[common]);
}

void spelling_consider(struct spelling *spelling, const char *known)
{
	const char *typed = without_vendor(spelling->typed), *name = without_vendor(known);
	unsigned int allowed = 1 + strlen(name) / LETTERS_FOR_A_SLIP, slips = 0, distance;

	if (allowed > MOST_SLIPS)
		allowed = MOST_SLIPS;
	while (slips <= allowed && !is_within(typed, name, slips))
		slips++;

	/* "msa510" is more likely "msa510-1" cut short than "msa501" with a slip. */
	if (slips && share_a_stem(typed, name))
		distance = 1;
	else if (slips <= allowed)
		distance = 2 * slips;
	else
		return;

	if (!spelling->likely || distance < spelling->distance) {
		spelling->likely = known;
		spelling->distance = distance;
	}
}
