// SPDX-License-Identifier: GPL-2.0-only
/* Memory, signals, and small helpers for arguments. */

#include <stdarg.h>

#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "support.h"

static struct pool lasting_pool = { .when_exhausted = out_of_memory };
struct pool *const forever = &lasting_pool;
volatile sig_atomic_t interrupted;
static void (*on_interrupt)(void);

static void interrupt(int signal)
{
	interrupted = 1;
	if (on_interrupt)
		on_interrupt();
}

void catch_interrupts(void (*also)(void))
{
	struct sigaction action = { .sa_handler = interrupt, .sa_flags = SA_RESTART };
	struct sigaction inherited;

	on_interrupt = also;
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	/* nohup ignores this signal, so that the command outlives the terminal. */
	if (!sigaction(SIGHUP, NULL, &inherited) && inherited.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
}

void out_of_memory(void)
{
	errx(EXIT_FAILED, "out of memory");
}

char *format(const char *text, ...)
{
	va_list args;
	char *result;

	va_start(args, text);
	if (vasprintf(&result, text, args) < 0)
		out_of_memory();
	va_end(args);

	return result;
}

void *grow(void *array, size_t count, size_t size)
{
	array = reallocarray(array, count, size);
	if (!array)
		out_of_memory();

	return array;
}

char *join(char **words)
{
	return words[1] ? format("%s %s", words[0], join(words + 1)) : words[0];
}

char *tty_path(const char *name)
{
	return strncmp(name, "pts", 3) ? format("/dev/%s", name) : format("/dev/pts/%s", name + 3);
}

int parse_address(const char **text)
{
	const char *end = strchrnul(*text, '=');
	int address = bus_address(format("%.*s", (int)(end - *text), *text));

	if (!*end || !address)
		errx(EXIT_USAGE, "'%s' does not start with an address from 1 to 31 and =",
		     printable(forever, *text));
	*text = end + 1;

	return address;
}
