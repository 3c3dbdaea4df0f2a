// SPDX-License-Identifier: GPL-2.0-only
/* Finding out what is at an address, against each emulated model and its variations. */

#include "../../drivers/portable/search.h"
#include "../../tools/sikosim/bus.h"
#include "../lib/harness.h"

static struct sim_bus bus;
static s64 now;

void harness_setup(void)
{
	sim_bus_init(&bus, 0);
}

void harness_teardown(void)
{
}

/* A request follows a reply at once, and silence lasts 40 ms. */
static int read_once(void *port, u8 address, u8 command, u32 *data)
{
	struct sikonetz3_request request = { SIKONETZ3_READ, address, command, .spare_bit = true };
	struct sikonetz3_parser parser;
	s64 due;

	sikonetz3_parser_start(&parser, &request, false);
	for (int i = 0; i < parser.request_len; i++)
		sim_bus_receive(&bus, parser.request[i], now);
	for (; sim_bus_next(&bus, now, &due); now = due)
		sikonetz3_parser_feed(&parser, sim_bus_take(&bus));
	*data = parser.data;

	if (parser.verdict != SIKONETZ3_WAITING)
		return parser.verdict == SIKONETZ3_ANSWERED ? 0 : -EOPNOTSUPP;
	now += 40 * MS;

	return sikonetz3_parser_heard_noise(&parser) ? -EBADMSG : -ETIMEDOUT;
}

static void put_on_bus(const char *device, const char *habits)
{
	char line[80];

	snprintf(line, sizeof(line), "add %s@7 %s", device, habits);
	CHECK(!sim_bus_control(&bus, line, now));
}

static const struct {
	const char *name;
} habits[] = {
	{ "position=0" }, { "ignore=0x1e" }, { "refuse=0x1e" }, { "answer=0x1e" },
	{ "answer=0x1f" }, { "ignore-unknown" }, { "plain-errors" }, { "battery-bit" },
	{ "reply-gap-us=1500" },
};

TEST_EACH(every_model_is_found, habits)
{
	for (int i = 0; i < SIM_MODELS; i++) {
		struct sikonetz3_search search = { read_once, NULL, 7 };

		harness_setup();
		put_on_bus(sim_model_names[i], row->name);
		CHECK_EQ(sikonetz3_search_model(&search), 0);
		CHECK_TEXT(search.model->name,
			   i == SIM_OTHER ? "sikonetz3-node" : sim_model_names[i]);
		CHECK_EQ(search.unconfirmed, i == SIM_MA10_INCREMENTAL);
	}
}

static const struct {
	const char *name, *device, *taken_for;
} doubtful[] = {
	{ "all-variants", "ma10-4-speed", "ma10-4-incremental" },
	{ "answer=0x10", "ma10-4-pieces", "ma501" },
};

TEST_EACH(a_display_that_answers_too_much_is_unconfirmed, doubtful)
{
	struct sikonetz3_search search = { read_once, NULL, 7 };

	put_on_bus(row->device, row->name);
	CHECK_EQ(sikonetz3_search_model(&search), 0);
	CHECK_TEXT(search.model->name, row->taken_for);
	CHECK(search.unconfirmed);
}

static int read_with_a_twin(void *port, u8 address, u8 command, u32 *data)
{
	return command == SIKONETZ3_IDENTIFY ? read_once(port, address, command, data) : -EBADMSG;
}

TEST(twins_that_send_one_identity_in_step_still_collide)
{
	struct sikonetz3_search search = { read_with_a_twin, NULL, 7 };

	put_on_bus("ma501", "");
	CHECK_EQ(sikonetz3_search_model(&search), -EBADMSG);
}

TEST(an_ma501_from_the_factory_is_at_no_address)
{
	put_on_bus("ma501", "address=0");
	for (u8 address = 0; address <= 31; address++) {
		struct sikonetz3_search search = { read_once, NULL, address };

		CHECK_EQ(sikonetz3_search_model(&search), -ETIMEDOUT);
	}
}

/*
 * The stray byte and the reply are 36 16 16 34 02 00 36. The first six bytes have a valid check
 * byte, and so have the last six.
 */
TEST(a_stray_byte_with_the_spare_bit_cannot_shift_a_reply_from_address_22)
{
	static const u8 bytes[] = { 0x36, 0x16, 0x16, 0x34, 0x02, 0x00, 0x36 };
	struct sikonetz3_request request = { SIKONETZ3_READ, 22, 0x16, .spare_bit = true };
	struct sikonetz3_parser parser;

	sikonetz3_parser_start(&parser, &request, false);
	for (size_t i = 0; i < sizeof(bytes); i++)
		sikonetz3_parser_feed(&parser, bytes[i]);
	CHECK_EQ(parser.verdict, SIKONETZ3_SPOILED);
}
