/* SPDX-License-Identifier: GPL-2.0-only */
/* Splitting a control line into words and KEY=VALUE pairs. */
#ifndef SIM_WORDS_H
#define SIM_WORDS_H

#include "portable.h"

/* Return the next word, or NULL at the line's end. */
static inline char *sim_next_word(char **line)
{
	char *word;

	do {
		word = strsep(line, " ,\t\r\n");
	} while (word && !*word);

	return word;
}

/* Cut "=VALUE" off @word into @value, which is 1 if there is no "=". "0x" means hexadecimal. */
static inline bool sim_split_pair(char *word, s64 *value)
{
	char *text = word;

	strsep(&text, "=");
	*value = 1;

	return !text || sim_to_number(text, strncmp(text, "0x", 2) ? 10 : 16, value);
}

/* Index of @word in @names, or -1 */
static inline int sim_lookup(const char *word, const char * const *names, int count)
{
	while (count-- && (!word || !names[count] || strcmp(word, names[count])))
		;

	return count;
}

#endif
