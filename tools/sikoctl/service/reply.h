/* SPDX-License-Identifier: GPL-2.0-only */
/* Parsing a reply in service mode. There is no I/O here, so the parser can be fuzzed directly. */
#ifndef SIKOCTL_SERVICE_REPLY_H
#define SIKOCTL_SERVICE_REPLY_H

#include "../../common/types.h"

#define SERVICE_REPLY_SIZE	64

enum service_verdict { REPLY_INCOMPLETE, REPLY_GOOD, REPLY_REFUSED, REPLY_GARBLED };

bool service_starts_with_echo(const char *command, const u8 *bytes, size_t len);
/*
 * @text gets the reply without echo, prompt and CR. @command is "" on a line
 * that does not echo, because the reply to "c12" may be "c123".
 */
enum service_verdict service_parse_reply(const char *command, const u8 *bytes, size_t len,
					 char text[SERVICE_REPLY_SIZE]);
bool service_parse_number(const char *text, bool hex, int *value);

#endif
