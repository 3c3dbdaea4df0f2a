// SPDX-License-Identifier: GPL-2.0-only
/* An accepted reply was really on the line, and was no echo. */

#include "../../../drivers/portable/telegram.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct sikonetz3_request request;
	struct sikonetz3_parser parser;
	u8 reply[SIKONETZ3_LONG];
	const u8 *found;
	unsigned int len;

	if (size < 4)
		return 0;
	request = (struct sikonetz3_request){ data[0] % 3, 1 + data[1] % 31, data[2] & 0x7f,
					      data[3], data[2] & 0x80 };
	sikonetz3_parser_start(&parser, &request, data[0] & 0x80);
	data += 4;
	size -= 4;
	for (size_t i = 0; i < size; i++) {
		sikonetz3_parser_feed(&parser, data[i]);
		assert(parser.fill < SIKONETZ3_LONG);
	}
	if (parser.verdict != SIKONETZ3_ANSWERED && parser.verdict != SIKONETZ3_DOUBTFUL)
		return 0;

	/* A long reply has the same form as a write request, so the encoder can rebuild it. */
	if (request.kind == SIKONETZ3_READ)
		request.kind = SIKONETZ3_WRITE;
	request.data = parser.data;
	len = sikonetz3_encode(&request, reply);
	found = memmem(data, size, reply, len);
	if (!found && parser.ignored_bits) {
		reply[0] ^= 0x20;
		reply[len - 1] ^= 0x20;
		found = memmem(data, size, reply, len);
	}
	assert(found);
	if (parser.expect_echo && !parser.ignored_bits && !memcmp(reply, parser.request, len))
		assert(memmem(found + len, data + size - found - len, reply, len));

	return 0;
}
