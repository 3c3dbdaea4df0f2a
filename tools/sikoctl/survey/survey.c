// SPDX-License-Identifier: GPL-2.0-only
/*
 * sikoctl survey: print how real sensors answer, so that the project's assumptions about them can
 * be checked. A survey changes no sensor's setting.
 */

#include "../../../drivers/portable/models.h"
#include "../../../drivers/portable/telegram.h"
#include "../cli/command.h"
#include "../port/port.h"
#include "survey.h"

#define LISTEN_MS	60
#define MAX_BYTES	24
/* The gaps that are tried double from the first to the last. */
#define FIRST_GAP_US	500
#define LAST_GAP_US	64000
#define GAP_TRIALS	3
/* Three characters at 19200 baud */
#define BROADCAST_NS	1562500

static struct {
	int timeout_ms;
	int reply_gap_us;	/* accepted as for scan, but a survey finds the gap itself */
} options;

/* The code of every read command in the manuals. The first reads the position. */
static const u8 reads[] = {
	0x16, 0x10, 0x18, 0x19, 0x1c, 0x1d, 0x1e, 0x1f, 0x38, 0x3a, 0x6c, 0x72, 0x7e,
};

struct exchange {
	u8 sent[2 * SIKONETZ3_SHORT];
	size_t sent_len;
	u8 heard[MAX_BYTES];
	size_t heard_len;
	s64 duration;
	struct sikonetz3_parser parser;
};

/* Send the request, and listen until the time-out. With @hasty, return at the end of the reply. */
static void run_exchange(struct port port, struct exchange *x, bool hasty)
{
	s64 start = now_ns(), deadline = start + (port.timeout_ms ?: LISTEN_MS) * MS;
	int byte;

	port_discard(port);
	port_write(port, x->sent, x->sent_len);
	while ((byte = port_read(port, deadline)) >= 0) {
		sikonetz3_parser_feed(&x->parser, byte);
		x->duration = now_ns() - start;
		if (x->heard_len < MAX_BYTES)
			x->heard[x->heard_len++] = byte;
		if (hasty && x->parser.verdict != SIKONETZ3_WAITING)
			return;
	}
}

static struct survey_reply reply_of(const struct exchange *x)
{
	switch (x->parser.verdict) {
	case SIKONETZ3_ANSWERED:
	case SIKONETZ3_DOUBTFUL:
		return (struct survey_reply){ 0, x->parser.data };
	case SIKONETZ3_BAD_COMMAND:
	case SIKONETZ3_BAD_VALUE:
		return (struct survey_reply){ -EOPNOTSUPP };
	case SIKONETZ3_WAITING:
		if (!sikonetz3_parser_heard_noise(&x->parser))
			return (struct survey_reply){ -ETIMEDOUT };
		return (struct survey_reply){ -EBADMSG };
	default:
		return (struct survey_reply){ -EBADMSG };
	}
}

/* Build a read request. With @freeze, a broadcast freeze is sent straight before the request. */
static struct exchange read_request(u8 address, u8 command, bool freeze)
{
	struct sikonetz3_request request = { SIKONETZ3_READ, address, command, .spare_bit = true };
	struct exchange x = { .sent_len = freeze ? SIKONETZ3_SHORT : 0 };

	sikonetz3_parser_start(&x.parser, &request, false);
	memcpy(x.sent, sikonetz3_freeze_telegram, x.sent_len);
	x.sent_len += sikonetz3_encode(&request, x.sent + x.sent_len);

	return x;
}

static void print_exchange(const char *purpose, const struct exchange *x)
{
	printf("  %-20s >", purpose);
	for (size_t i = 0; i < x->sent_len; i++)
		printf(" %02X", x->sent[i]);
	printf(" <");
	for (size_t i = 0; i < x->heard_len; i++)
		printf(" %02X", x->heard[i]);
	printf(x->heard_len ? " (%.1f ms)\n" : " nothing\n", (double)x->duration / MS);
}

static struct survey_reply show(struct port port, const char *purpose, struct exchange x)
{
	run_exchange(port, &x, false);
	print_exchange(purpose, &x);

	return reply_of(&x);
}

static bool answers_identity(struct port port, u8 address, bool freeze, bool hasty)
{
	struct exchange x = read_request(address, SIKONETZ3_IDENTIFY, freeze);

	run_exchange(port, &x, hasty);

	return !reply_of(&x).error;
}

static bool answers_after_reply(struct port port, u8 address, int gap_us)
{
	sleep_ns(gap_us * 1000LL);
	if (!answers_identity(port, address, false, true))
		return false;
	sleep_ns(gap_us * 1000LL);

	return answers_identity(port, address, false, false);
}

static bool answers_after_broadcast(struct port port, u8 address, int gap_us)
{
	if (gap_us) {
		port_write(port, sikonetz3_freeze_telegram, SIKONETZ3_SHORT);
		sleep_ns(BROADCAST_NS + gap_us * 1000LL);
	}

	return answers_identity(port, address, !gap_us, false);
}

/*
 * Return the shortest gap with which the device answers. A busy host may lengthen a gap by chance,
 * so a gap has to work several times in a row.
 */
static int measure_gap(struct port port, u8 address, const char *purpose,
		       bool (*answers)(struct port port, u8 address, int gap_us))
{
	for (int gap_us = 0; gap_us <= LAST_GAP_US; gap_us = 2 * gap_us ?: FIRST_GAP_US) {
		int good = 0, bad = 0;

		/* One miss may be noise. */
		while (good < GAP_TRIALS && bad < 2) {
			good = answers(port, address, gap_us) ? good + 1 : 0;
			bad += !good;
		}
		printf("  %-20s %d us: %s\n", purpose, gap_us,
		       good == GAP_TRIALS ? "answered" : "missed");
		if (good == GAP_TRIALS)
			return gap_us;
	}

	return NO_GAP_WORKS;
}

/* Send two freezes a second apart. On a moving axis, the next position shows which one latched. */
static void survey_freeze(struct port port, struct survey *survey, bool has_status)
{
	struct exchange position = read_request(survey->address, SIKONETZ3_POSITION, false);
	struct exchange status = read_request(survey->address, SIKONETZ3_STATUS, false);

	show(port, "freeze with no gap", read_request(survey->address, SIKONETZ3_POSITION, true));
	if (survey->broadcast_gap_us)
		show(port, "release", position);
	survey->before = show(port, "before two freezes", position);
	for (int i = 0; i < 2; i++) {
		port_write(port, sikonetz3_freeze_telegram, SIKONETZ3_SHORT);
		sleep_ns(SECOND);
	}

	survey->frozen_status.error = -ETIMEDOUT;
	if (has_status)
		survey->frozen_status = show(port, "status while frozen", status);
	for (size_t i = 0; i < ARRAY_SIZE(survey->after); i++)
		survey->after[i] = show(port, i ? "once more" : "after them", position);
}

static bool heard_more_than_echo(const struct exchange *x)
{
	/* Allow one stray byte, which a transceiver may make when it changes direction. */
	return x->heard_len > 1 + (memmem(x->heard, x->heard_len, x->sent, x->sent_len) ?
				   x->sent_len : 0);
}

static bool has_manual(u8 identifier)
{
	const struct sikonetz3_model *model = sikonetz3_models;

	while (model->identifier && model->identifier != identifier)
		model++;

	return model->identifier;
}

static void survey_address(struct port port, u8 address, struct survey *survey)
{
	struct exchange x = read_request(address, SIKONETZ3_IDENTIFY, false);
	bool known;

	run_exchange(port, &x, false);
	if (reply_of(&x).error == -ETIMEDOUT)
		return;

	survey->address = address;
	for (size_t i = 0; i < ARRAY_SIZE(survey->reads); i++)
		survey->reads[i].error = -ETIMEDOUT;
	survey->reads[SIKONETZ3_IDENTIFY] = reply_of(&x);

	printf("address %d\n", address);
	print_exchange("identity", &x);
	/* The broadcasts in an earlier address's survey have frozen this device too. */
	show(port, "release", read_request(address, SIKONETZ3_POSITION, false));

	/* On an unknown device these codes might be writes, so read only its position. */
	known = has_manual(x.parser.data);
	for (size_t i = 0; i < (known ? ARRAY_SIZE(reads) : 1); i++)
		survey->reads[reads[i]] = show(port, "read",
					       read_request(address, reads[i], false));

	x = read_request(address, SIKONETZ3_POSITION, false);
	x.sent[SIKONETZ3_SHORT - 1] ^= 1;
	run_exchange(port, &x, false);
	print_exchange("bad check byte", &x);
	if (x.parser.verdict != SIKONETZ3_BAD_CHECK)
		survey->bad_check = heard_more_than_echo(&x) ? -EBADMSG : -ETIMEDOUT;

	if (!survey->reads[SIKONETZ3_IDENTIFY].error) {
		survey->reply_gap_us =
			measure_gap(port, address, "gap after a reply", answers_after_reply);
		survey->broadcast_gap_us =
			measure_gap(port, address, "gap after a freeze", answers_after_broadcast);
	}
	survey_freeze(port, survey, !survey->reads[SIKONETZ3_STATUS].error);
}

static int run_survey(char **args)
{
	static struct survey surveys[SIKONETZ3_MAX_ADDRESS];
	struct survey *end = surveys, *survey;
	struct port port = bus_open(args[0], options.timeout_ms);

	printf("sikoctl survey " VERSION "\n");
	for (int address = 1; address <= SIKONETZ3_MAX_ADDRESS; address++) {
		survey_address(port, address, end);
		end += !!end->address;
		fflush(stdout);
	}
	if (end == surveys)
		errx(EXIT_FAILED,
		     "no sensor answers on %s; an MA501 ships with address 0, so set ADDRESS in its menu",
		     port.path);

	/* Read each position once more, so that no device stays frozen. */
	for (survey = surveys; survey < end; survey++) {
		struct exchange x = read_request(survey->address, SIKONETZ3_POSITION, false);

		run_exchange(port, &x, false);
	}

	for (survey = surveys; survey < end; survey++)
		survey_print_verdicts(survey);

	return EXIT_OK;
}

static const struct command_option survey_options[] = {
	OPTION_TIMEOUT(&options.timeout_ms),
	OPTION_REPLY_GAP(&options.reply_gap_us),
	{ }
};

const struct command survey_command = {
	.name = "survey",
	.arguments = "TTY",
	.summary = "log how real sensors answer",
	.details = "It changes no setting. Move the axes slowly while it runs.\n",
	.least_arguments = 1,
	.most_arguments = 1,
	.options = survey_options,
	.run = run_survey,
};
