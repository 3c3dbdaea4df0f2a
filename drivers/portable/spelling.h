/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding the name that a misspelt one was meant to be. */
#ifndef POSITION_SPELLING_H
#define POSITION_SPELLING_H

/**
 * struct spelling - a search; start with only @typed set
 * @typed: the name as it was given
 * @likely: the nearest known name so far, or NULL while none is near enough
 * @distance: how far @likely is from @typed
 */
struct spelling {
	const char *typed;
	const char *likely;
	unsigned int distance;
};

/* Set @likely to @known if that name is close enough, and closer than the earlier candidates. */
void spelling_consider(struct spelling *spelling, const char *known);

#endif
