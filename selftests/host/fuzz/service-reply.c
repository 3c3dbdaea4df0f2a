// SPDX-License-Identifier: GPL-2.0-only
/* A good reply is printable, and ended with a CR. */

#include "../../../tools/sikoctl/service/reply.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	char text[SERVICE_REPLY_SIZE];
	int value;

	if (service_parse_reply("E3", data, size, text) != REPLY_GOOD)
		return 0;

	assert(memchr(data, '\r', size));
	for (const char *c = text; *c; c++)
		assert(*c >= ' ' && *c <= '~');
	if (service_parse_number(text, size & 1, &value))
		assert(abs(value) <= 999999999);

	return 0;
}
