// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl service: parsing a device's reply. */

#include <stdlib.h>
#include <string.h>

#include "reply.h"

static bool is_text(u8 byte)
{
	return byte >= ' ' && byte < 0x7f;
}

/* Skip bytes that are not text. A transceiver may make a stray byte when it changes direction. */
static const u8 *skip_strays(const u8 *byte, const u8 *end)
{
	while (byte < end && !is_text(*byte))
		byte++;

	return byte;
}

bool service_starts_with_echo(const char *command, const u8 *bytes, size_t len)
{
	const u8 *end = bytes + len, *byte = skip_strays(bytes, end);

	return (size_t)(end - byte) >= strlen(command) && !memcmp(byte, command, strlen(command));
}

/* The manuals' reply lengths are unreliable, so only a CR ends a reply. */
enum service_verdict service_parse_reply(const char *command, const u8 *bytes, size_t len,
					 char text[SERVICE_REPLY_SIZE])
{
	const u8 *end = bytes + len, *byte = skip_strays(bytes, end);
	size_t used = 0;

	if (service_starts_with_echo(command, bytes, len))
		byte = skip_strays(byte + strlen(command), end);

	text[0] = 0;
	for (; byte < end && *byte != '\r'; byte++) {
		if (!is_text(*byte) || used == SERVICE_REPLY_SIZE - 1)
			return REPLY_GARBLED;
		text[used++] = *byte;
		text[used] = 0;
	}
	if (byte == end)
		return REPLY_INCOMPLETE;

	while (used && strchr("> ", text[used - 1]))
		text[--used] = 0;

	return text[0] == '?' ? REPLY_REFUSED : REPLY_GOOD;
}

/* The forms are "+0000515", "Adr.23", "+31C", "3/0.01" and "0x3b". */
bool service_parse_number(const char *text, bool hex, int *value)
{
	const char *digits;
	size_t count;

	if (!strncmp(text, "Adr.", 4))
		text += 4;
	if (!strncmp(text, "0x", 2)) {
		text += 2;
		hex = true;
	}
	digits = text + (!hex && (*text == '+' || *text == '-'));
	count = strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789");

	if (!count || count > (hex ? 4 : 9) ||
	    (digits[count] && digits[count] != '/' && strcmp(digits + count, "C")))
		return false;
	*value = strtol(text, NULL, hex ? 16 : 10);

	return true;
}
