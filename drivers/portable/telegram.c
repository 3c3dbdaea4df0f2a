// SPDX-License-Identifier: GPL-2.0-only
/* Encoding requests, and finding replies among echoes and stray bytes. */

#include "telegram.h"

#define SHORT_BIT	0x80
#define BROADCAST_BIT	0x40
#define SPARE_BIT	0x20
#define MAX_STRAYS	255

const u8 sikonetz3_freeze_telegram[SIKONETZ3_SHORT] = {
	SHORT_BIT | BROADCAST_BIT,
	SIKONETZ3_FREEZE,
	(SHORT_BIT | BROADCAST_BIT) ^ SIKONETZ3_FREEZE,
};

static u8 check_byte(const u8 *bytes, unsigned int len)
{
	u8 check = 0;

	while (len--)
		check ^= *bytes++;

	return check;
}

/* Return the length; @bytes has room for a long telegram. */
unsigned int sikonetz3_encode(const struct sikonetz3_request *request, u8 *bytes)
{
	unsigned int len = 0;

	bytes[len++] = request->address | (request->kind == SIKONETZ3_WRITE ? 0 : SHORT_BIT);
	bytes[len++] = request->command;
	if (request->kind == SIKONETZ3_WRITE) {
		bytes[len++] = request->data;
		bytes[len++] = request->data >> 8;
		bytes[len++] = request->data >> 16;
	}
	bytes[len] = check_byte(bytes, len);

	return len + 1;
}

void sikonetz3_parser_start(struct sikonetz3_parser *parser,
			    const struct sikonetz3_request *request, bool line_echoes)
{
	memset(parser, 0, sizeof(*parser));
	parser->request_len = sikonetz3_encode(request, parser->request);
	parser->reply_len = request->kind == SIKONETZ3_ACTION ? SIKONETZ3_SHORT : SIKONETZ3_LONG;
	/* No reply looks like a read request, so that copy is always an echo. */
	parser->expect_echo = line_echoes || request->kind == SIKONETZ3_READ;
	/* The model is not known before its identity is read, so allow the spare bit there. */
	if (request->spare_bit || request->command == SIKONETZ3_IDENTIFY)
		parser->ignored_bits = SPARE_BIT;
}

/* The AEA111/1 has its own codes for a bad command and a bad value, so each has two codes. */
static enum sikonetz3_verdict error_verdict(u8 code)
{
	switch (code) {
	case 0x82:
		return SIKONETZ3_BAD_CHECK;
	case 0x83:
	case 0x84:
		return SIKONETZ3_BAD_COMMAND;
	case 0x85:
	case 0x88:
		return SIKONETZ3_BAD_VALUE;
	default:
		return SIKONETZ3_WAITING;
	}
}

static u8 own_address(const struct sikonetz3_parser *parser)
{
	return parser->request[0] & SIKONETZ3_MAX_ADDRESS;
}

static bool is_own_address(const struct sikonetz3_parser *parser, u8 byte)
{
	return (byte & ~parser->ignored_bits) == own_address(parser);
}

static bool starts_reply(const struct sikonetz3_parser *parser)
{
	u8 length_bit = parser->reply_len == SIKONETZ3_SHORT ? SHORT_BIT : 0;

	return is_own_address(parser, parser->window[0] ^ length_bit) &&
	       parser->window[1] == parser->request[1];
}

/* No manual shows an error telegram, so it is accepted with or without the "short" bit. */
static bool starts_error(const struct sikonetz3_parser *parser)
{
	return is_own_address(parser, parser->window[0] & ~SHORT_BIT) &&
	       error_verdict(parser->window[1]) != SIKONETZ3_WAITING;
}

/*
 * Return the length of the telegram that the window starts with, or 0 if the window starts with
 * no expected telegram. Late replies from other sensors are recognised too, so that their data
 * bytes are not mistaken for the start of our reply.
 */
static unsigned int expected_length(const struct sikonetz3_parser *parser)
{
	const u8 *window = parser->window;
	u8 sender = window[0] & ~SPARE_BIT;

	if (starts_reply(parser))
		return parser->reply_len;
	if (!memcmp(window, parser->request, 2))
		return parser->request_len;
	if (starts_error(parser) || !memcmp(window, sikonetz3_freeze_telegram, 2))
		return SIKONETZ3_SHORT;
	if (sender && sender <= SIKONETZ3_MAX_ADDRESS &&
	    (window[1] == SIKONETZ3_POSITION || window[1] == SIKONETZ3_IDENTIFY))
		return SIKONETZ3_LONG;

	return 0;
}

static void take_reply(struct sikonetz3_parser *parser)
{
	const u8 *window = parser->window;

	parser->verdict = SIKONETZ3_ANSWERED;
	parser->spare_bit = window[0] & SPARE_BIT;
	if (parser->reply_len == SIKONETZ3_SHORT)
		return;

	parser->data = window[2] | window[3] << 8 | window[4] << 16;
	/*
	 * If the address equals the command, a stray byte of that value before the reply looks
	 * like the reply's start. Everything is then read one byte too early.
	 */
	if (own_address(parser) == window[1] && window[1] == window[2])
		parser->verdict = SIKONETZ3_DOUBTFUL;
}

/* The window starts with a whole telegram whose check byte is right. */
static void take_telegram(struct sikonetz3_parser *parser)
{
	const u8 *window = parser->window;

	if (parser->expect_echo && !parser->echoed &&
	    !memcmp(window, parser->request, parser->request_len)) {
		parser->echoed = true;
	} else if (starts_reply(parser)) {
		take_reply(parser);
	} else if (starts_error(parser)) {
		parser->verdict = error_verdict(window[1]);
	} else if (is_own_address(parser, window[0]) && window[1] == SIKONETZ3_IDENTIFY) {
		/* This is a late reply to an earlier request. The next reply may be late too. */
		parser->verdict = SIKONETZ3_SPOILED;
	}
}

void sikonetz3_parser_feed(struct sikonetz3_parser *parser, u8 byte)
{
	unsigned int len;

	if (parser->verdict == SIKONETZ3_DOUBTFUL)
		parser->verdict = is_own_address(parser, byte) ? SIKONETZ3_SPOILED :
								 SIKONETZ3_ANSWERED;
	if (parser->verdict != SIKONETZ3_WAITING)
		return;

	parser->window[parser->fill++] = byte;
	while (parser->fill >= 2 && parser->verdict == SIKONETZ3_WAITING) {
		len = expected_length(parser);
		if (parser->fill < len)
			return;

		if (len && !check_byte(parser->window, len)) {
			take_telegram(parser);
		} else {
			len = 1;
			if (parser->strays < MAX_STRAYS)
				parser->strays++;
		}
		parser->fill -= len;
		memmove(parser->window, parser->window + len, parser->fill);
	}
}

/* The port has flagged a byte as damaged. Drop the telegram that the byte may be part of. */
void sikonetz3_parser_feed_damaged(struct sikonetz3_parser *parser)
{
	unsigned int strays = parser->strays + parser->fill + 1;

	if (parser->verdict == SIKONETZ3_DOUBTFUL)
		parser->verdict = SIKONETZ3_SPOILED;
	if (parser->verdict != SIKONETZ3_WAITING)
		return;

	parser->strays = strays < MAX_STRAYS ? strays : MAX_STRAYS;
	parser->fill = 0;
}

/*
 * Whether a reply was garbled, and not just missing. One stray byte does not count, because a
 * transceiver often makes one when it changes direction.
 */
bool sikonetz3_parser_heard_noise(const struct sikonetz3_parser *parser)
{
	return parser->verdict == SIKONETZ3_SPOILED || parser->strays + parser->fill > 1;
}
