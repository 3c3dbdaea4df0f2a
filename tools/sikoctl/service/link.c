// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl service: finding the device's baud rate and model, and sending it commands. */

#include <ctype.h>
#include <strings.h>
#include <unistd.h>

#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "link.h"
#include "reply.h"

#define PROBE_MS	150
/* Allows for an EEPROM write */
#define REPLY_MS	1500
/* An MSA111C spends ten seconds in its boot loader. */
#define SEARCH_MS	14000

/* Read one reply into @text. Set @echoed to whether the bytes started with @echo. */
static enum service_verdict collect(struct port port, const char *echo, int timeout_ms, char *text,
				    bool *echoed)
{
	s64 deadline = now_ns() + (port.timeout_ms ?: timeout_ms) * MS;
	enum service_verdict verdict = REPLY_INCOMPLETE;
	u8 bytes[2 * SERVICE_REPLY_SIZE];
	size_t len = 0;
	int byte;

	text[0] = 0;
	while (verdict == REPLY_INCOMPLETE && len < sizeof(bytes) &&
	       (byte = port_read(port, deadline)) >= 0) {
		bytes[len++] = byte;
		verdict = service_parse_reply(echo, bytes, len, text);
	}
	*echoed = len && service_starts_with_echo(echo, bytes, len);

	/* According to the MA10/4's manual, some replies are only the prompt, without a CR. */
	if (verdict == REPLY_INCOMPLETE && !strcmp(text, ">")) {
		text[0] = 0;
		return REPLY_GOOD;
	}

	return verdict;
}

/*
 * Spell @command in the case that the device has answered to. The MSA510/1's manual asks for
 * capitals in its text, but has small letters in its table.
 */
static char *in_its_case(const struct service_link *link, const char *command)
{
	char *spelt = format("%s", command);

	for (char *letter = spelt; *letter; letter++)
		*letter = link->lower_case ? tolower(*letter) : toupper(*letter);

	return spelt;
}

void service_send(const struct service_link *link, const char *command)
{
	port_discard(link->port);
	port_write(link->port, in_its_case(link, command), strlen(command));
}

const char *service_try(const struct service_link *link, const char *command,
			const char **problem)
{
	const char *spelt = in_its_case(link, command);
	char text[SERVICE_REPLY_SIZE];
	bool echoed;

	service_send(link, command);
	switch (collect(link->port, link->echoes ? spelt : "", REPLY_MS, text, &echoed)) {
	case REPLY_GOOD:
		return format("%s", text);
	case REPLY_REFUSED:
		*problem = format("the device refused '%s'", spelt);
		return NULL;
	case REPLY_GARBLED:
		*problem = format("the reply to '%s' is garbled", spelt);
		return NULL;
	default:
		*problem = format("no reply to '%s'", spelt);
		return NULL;
	}
}

const char *service_ask(const struct service_link *link, const char *command)
{
	const char *problem, *reply = service_try(link, command, &problem);

	if (!reply)
		errx(EXIT_FAILED, "%s", problem);

	return reply;
}

static bool ask_type(struct service_link *link, char *type)
{
	const char *command = in_its_case(link, "A0");
	enum service_verdict verdict = REPLY_REFUSED;

	/* Try twice. A device that holds half a command takes the first try for the other half. */
	for (int attempt = 0; attempt < 2 && verdict == REPLY_REFUSED; attempt++) {
		port_discard(link->port);
		port_write(link->port, command, 1);
		sleep_ns(10 * MS);
		port_write(link->port, command + 1, 1);
		/* No type's name starts with "A0", so this reply shows whether the line echoes. */
		verdict = collect(link->port, command, PROBE_MS, type, &link->echoes);
		if (verdict == REPLY_REFUSED)
			sleep_ns(PROBE_MS * MS);
	}

	return verdict == REPLY_GOOD && strlen(type) > 2;
}

/*
 * Send A0 at each baud rate until the device answers. At a wrong rate, A0 must not turn into a
 * command such as S, the factory reset. So the fastest rates come first, each in upper and lower
 * case, and ask_type() pauses between the two characters. A slower device then samples the idle
 * line for its top bit, and receives a byte that is not ASCII.
 */
static bool probe(struct service_link *link, char *type)
{
	static const int rates[] = { 115200, 57600, 38400, 19200, 9600, 4800, 2400 };

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		link->baud = rates[i];
		port_set_baud(link->port, link->baud);

		link->lower_case = false;
		if (ask_type(link, type))
			return true;
		link->lower_case = true;
		if (ask_type(link, type))
			return true;
	}

	return false;
}

static const struct service_model *service_model_named(const char *name)
{
	const char *known = "";

	for (const struct service_model *model = service_models; model->name; model++) {
		if (same_text(name, model->name))
			return model;
		known = format("%s %s", known, model->name);
	}
	errx(EXIT_USAGE, "'%s' has no service mode; there are:%s",
	     printable(forever, name), known);
}

/*
 * Find the model from @type, the reply to A0. --model helps if the reply is unknown, but does not
 * overrule a known reply.
 */
static void identify(struct service_link *link, const char *type)
{
	const struct service_model *given = link->model, *model;
	const char *variant = NULL, *problem;

	for (model = service_models; model->name; model++) {
		if (!strcasestr(type, model->type))
			continue;
		if (given && strcmp(given->type, model->type))
			errx(EXIT_USAGE, "the device calls itself '%s', so it is no %s", type,
			     given->name);
		if (given)
			return;

		if (model->variant && !variant)
			variant = service_try(link, "A2", &problem) ?: "?";
		if (!model->variant ||
		    !strncasecmp(variant, model->variant, strlen(model->variant))) {
			link->model = model;
			return;
		}
	}

	if (!given)
		errx(EXIT_FAILED,
		     "the device calls itself '%s%s%s', which is not known; say what it is with --model",
		     type, variant ? " " : "", variant ?: "");
}

struct service_link service_connect(const char *path, const char *model, int timeout_ms)
{
	struct service_link link = { .model = model ? service_model_named(model) : NULL };
	s64 deadline = now_ns() + SEARCH_MS * MS;
	char type[SERVICE_REPLY_SIZE];
	bool told = false;

	link.port = port_open(path);
	link.port.timeout_ms = timeout_ms;
	while (!probe(&link, type)) {
		if (now_ns() > deadline)
			errx(EXIT_FAILED,
			     "no device answers on %s; it must be alone on the line, and be switched on in service mode",
			     path);
		if (!told)
			warnx("no answer yet; trying on, as an MSA111C takes 10 s to start");
		told = true;
	}
	identify(&link, type);

	return link;
}
