// SPDX-License-Identifier: LGPL-2.1-or-later
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "number.h"

/*
 * Switch only this thread to the C locale. That is built into glibc and musl, so this cannot fail.
 */
static locale_t enter_c_locale(void)
{
	return uselocale(newlocale(LC_ALL_MASK, "C", NULL));
}

static void leave_c_locale(locale_t previous)
{
	freelocale(uselocale(previous));
}

double number_parse(const char *text)
{
	locale_t previous = enter_c_locale();
	double value = atof(text);

	leave_c_locale(previous);

	return value;
}

char *number_format(struct pool *pool, int decimals, double value)
{
	locale_t previous = enter_c_locale();
	char *text = pool_format(pool, "%.*f", decimals, value);

	leave_c_locale(previous);

	return text;
}

char *number_shorten(char *number)
{
	char *end = number + strlen(number);

	if (!strchr(number, '.'))
		return number;

	while (end[-1] == '0')
		end--;
	if (end[-1] == '.')
		end--;
	*end = 0;

	return number;
}

char *number_significant(struct pool *pool, int digits, double value)
{
	int decimals = value ? fmax(1, digits - 1 - floor(log10(fabs(value)))) : 1;

	return number_shorten(number_format(pool, decimals, value));
}
