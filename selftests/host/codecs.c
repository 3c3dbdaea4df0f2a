// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeded property tests of the telegram parser, against the emulator's
 * independent sensors. SEED picks the cases.
 */

#include "../../drivers/portable/telegram.h"
#include "../../tools/sikosim/device.h"
#include "../lib/harness.h"

#define ROUNDS	200000

static u64 seed;

void harness_setup(void)
{
	seed = atoll(getenv("SEED") ?: "1");
}

void harness_teardown(void)
{
}

static u32 below(u32 limit)
{
	return sim_random(&seed, limit);
}

static void feed(struct sikonetz3_parser *parser, const u8 *bytes, int len)
{
	while (len-- > 0)
		sikonetz3_parser_feed(parser, *bytes++);
}

static bool has_value(const struct sikonetz3_parser *parser)
{
	return parser->verdict == SIKONETZ3_ANSWERED || parser->verdict == SIKONETZ3_DOUBTFUL;
}

/* Return a random byte, which half of the time has a special meaning in a telegram. */
static u8 awkward_byte(u8 address)
{
	const u8 bytes[] = { 0, 0xff, 0x16, 0x1b, 0x83, 0xc0, 0x4f, address, address | 0x80 };

	return below(2) ? bytes[below(sizeof(bytes))] : below(256);
}

/* Start a position read, and have an emulated sensor answer it. Return the position's bits. */
static u32 ask(struct sikonetz3_parser *parser, struct sim_answer *answer)
{
	struct sikonetz3_request request = { SIKONETZ3_READ, 1 + below(31), SIKONETZ3_POSITION };
	struct sim_device sensor;
	u32 position = 0;

	for (int i = 0; i < 3; i++)
		position = position << 8 | awkward_byte(request.address);
	sim_device_init(&sensor, SIM_MSA111C);
	sensor.cells[CELL_ADDRESS] = request.address;
	sensor.motion.origin = position;

	sikonetz3_parser_start(parser, &request, false);
	sim_device_hear(&sensor, parser->request, parser->request_len, 0, answer);
	CHECK_EQ(answer->len, 6);
	if (below(2))
		feed(parser, parser->request, parser->request_len);

	return position;
}

TEST(telegrams_from_the_manuals)
{
	struct sikonetz3_parser parser;
	u8 bytes[SIKONETZ3_LONG];

	sikonetz3_parser_start(&parser, &(struct sikonetz3_request){ SIKONETZ3_READ, 7, 0x16 },
			       false);
	CHECK(!memcmp(parser.request, "\x87\x16\x91", 3));
	feed(&parser, (const u8 *)"\x07\x16\x03\x02\x00\x10", 6);
	CHECK_EQ(parser.data, 515);
	CHECK_EQ(sikonetz3_encode(&(struct sikonetz3_request){ SIKONETZ3_WRITE, 1, 0x20, 123 },
				  bytes), 6);
	CHECK(!memcmp(bytes, "\x01\x20\x7b\x00\x00\x5a", 6));
	CHECK(!memcmp(sikonetz3_freeze_telegram, "\xc0\x4f\x8f", 3));
}

TEST(every_reply_is_found)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct sikonetz3_parser parser;
		struct sim_answer answer;
		u32 position = ask(&parser, &answer);

		feed(&parser, answer.bytes, 6);
		CHECK(has_value(&parser));
		CHECK_EQ(parser.data, position);
	}
}

TEST(a_stray_byte_on_either_side_never_changes_a_position)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct sikonetz3_parser parser;
		struct sim_answer answer;
		u32 position = ask(&parser, &answer);
		u8 address = answer.bytes[0];

		feed(&parser, (u8[]){ awkward_byte(address) }, below(2));
		feed(&parser, answer.bytes, 6);
		feed(&parser, (u8[]){ awkward_byte(address) }, below(2));
		if (has_value(&parser))
			CHECK_EQ(parser.data, position);
		else
			/* Only an address that equals a command's code makes a reply ambiguous. */
			CHECK(address == 0x16 || address == 0x1b);
	}
}

TEST(no_single_bit_error_or_truncation_gives_a_position)
{
	for (int round = 0; round < ROUNDS / 10; round++) {
		struct sikonetz3_parser fresh, parser;
		struct sim_answer answer;

		ask(&fresh, &answer);
		for (int bit = 0; bit < 48; bit++) {
			parser = fresh;
			answer.bytes[bit / 8] ^= 1 << bit % 8;
			feed(&parser, answer.bytes, 6);
			answer.bytes[bit / 8] ^= 1 << bit % 8;
			CHECK(!has_value(&parser));
		}
		for (int kept = 0; kept < 63; kept++) {
			parser = fresh;
			for (int i = 0; i < 6; i++)
				feed(&parser, answer.bytes + i, kept >> i & 1);
			CHECK(!has_value(&parser));
		}
	}
}

/* The manual quotes this figure. */
TEST(xor_misses_48_of_the_1128_double_bit_errors)
{
	const struct sikonetz3_request request = { SIKONETZ3_READ, 7, 0x16 };
	int missed = 0;

	for (int first = 0; first < 48; first++) {
		for (int second = 0; second < first; second++) {
			u8 reply[] = { 0x07, 0x16, 0x03, 0x02, 0x00, 0x10 };
			struct sikonetz3_parser parser;

			reply[first / 8] ^= 1 << first % 8;
			reply[second / 8] ^= 1 << second % 8;
			sikonetz3_parser_start(&parser, &request, false);
			feed(&parser, reply, 6);
			missed += has_value(&parser);
		}
	}
	CHECK_EQ(missed, 48);
}

TEST(on_a_line_that_echoes_only_a_second_copy_acknowledges)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct sikonetz3_request request = { SIKONETZ3_ACTION, 1 + below(31), 0x48 };
		struct sikonetz3_parser parser;

		if (below(2)) {
			request.kind = SIKONETZ3_WRITE;
			request.command = 0x28;
			request.data = below(1 << 24);
		}
		sikonetz3_parser_start(&parser, &request, true);
		feed(&parser, parser.request, parser.request_len);
		CHECK(!has_value(&parser));
		feed(&parser, parser.request, parser.request_len);
		CHECK(has_value(&parser));
	}
}
