// SPDX-License-Identifier: GPL-2.0-only
/* The rules that judge a frame, on made-up machines. SEED picks them, and MACHINES how many. */

#include "../lib/harness.h"
#include "made-up-machine.h"

/* Each machine's axis visits this many places, and is read this often at each. */
#define PLACES		12
#define READINGS	16

static const struct encoder {
	struct ssi_format format;
	bool ring, refresh;
} encoders[] = {
	{ { .position_bits = 24, .gray = true, .sign = SSI_TWOS_COMPLEMENT,
	    .zeros_follow = true } },
	{ { .position_bits = 25, .gray = true }, .ring = true },
	{ { .position_bits = 30, .sign = SSI_TWOS_COMPLEMENT }, .ring = true },
	{ { .position_bits = 13, .gray = true, .range = 8192 }, .ring = true },
	{ { .position_bits = 14, .range = 16384 } },
	{ { .leading_bits = 3, .position_bits = 19, .trailing_bits = 3 } },
	{ { .position_bits = 24, .gray = true }, .refresh = true },
	{ { .busy_clocks = 32, .position_bits = 26, .trailing_bits = 8, .crc_polynomial = 0x43,
	    .crc_inverted = true, .zeros_follow = true } },
	{ { .busy_clocks = 32, .position_bits = 24, .trailing_bits = 8, .crc_polynomial = 0x43,
	    .crc_inverted = true, .skip_closing = true } },
};

static struct machine machine;
static struct ssi_wire wire;
static struct ssi_judge judge;
static s64 readings, good;
static int machine_number;

/* The last transfers, for the report of a wrong position */
static struct {
	s64 reading;
	struct ssi_request request;
	struct ssi_burst burst;
} history[12];
static unsigned int newest;

void harness_setup(void)
{
	machine.random = atoll(getenv("SEED") ?: "1");
}

void harness_teardown(void)
{
}

static s64 below(s64 limit)
{
	return machine_below(&machine, limit);
}

static bool next_machine(void)
{
	const struct encoder *encoder = &encoders[machine_number % ARRAY_SIZE(encoders)];
	const struct ssi_format *format = &encoder->format;
	s32 period = 500 << below(4);

	wire = (struct ssi_wire){ format, { period, 25 }, 1 << below(3), false, encoder->refresh };
	machine = (struct machine){
		.random = machine.random,
		.layout = { format->leading_bits, format->position_bits, format->trailing_bits,
			    format->gray, .crc = format->crc_polynomial, .crc_inverted = true },
		.is_signed = format->sign,
		.ring = encoder->ring,
		.refresh = encoder->refresh,
		.most_busy = format->busy_clocks / 2,
		.period = period,
		.step_bits = 8 * wire.word_bytes,
	};
	machine.monoflop = 12000 + below(13000);
	machine.gap = below(2) * period;
	machine.late = below(2) ? 100000 : 2000;
	ssi_judge_init(&judge, &wire);

	return machine_number++ < atoi(getenv("MACHINES") ?: "180");
}

static void use_words(unsigned int bytes)
{
	wire.word_bytes = bytes;
	machine.step_bits = 8 * bytes;
	ssi_judge_init(&judge, &wire);
}

static void use_stalls(int percent, s64 ns)
{
	machine.stall_percent = percent;
	machine.stall = ns;
}

static void print_history(void)
{
	for (unsigned int i = 1; i <= ARRAY_SIZE(history); i++) {
		typeof(*history) *past = &history[(newest + i) % ARRAY_SIZE(history)];

		printf("# reading %lld, %s%7d ns:", past->reading,
		       past->request.lead_in ? "lead-in, " : "", past->burst.took);
		for (unsigned int at = 0; at < past->request.len; at++)
			printf(" %02x", past->burst.bytes[at]);
		putchar('\n');
	}
}

static bool transfer_and_judge(void)
{
	newest = (newest + 1) % ARRAY_SIZE(history);
	history[newest].reading = readings;
	history[newest].request = judge.request;
	machine_transfer(&machine, &judge, &history[newest].burst);

	return ssi_judge_see(&judge, &history[newest].burst);
}

/* Just after the axis has moved by a count, a torn frame can still vote for the old position. */
static bool is_just_outdated(s64 position, s64 truth)
{
	return judge.reading.majority >= 8 &&
	       ((truth - position + 1) & (BIT_ULL(machine.layout.bits) - 1)) <= 2;
}

/*
 * Check that a reading gives a fault, or the true position at its timestamp. The timestamp must not
 * be before the reading began.
 */
static void read_once(void)
{
	s64 asked = machine.now, truth;

	ssi_judge_begin(&judge, machine.now - machine.last_end);
	while (!transfer_and_judge())
		;

	readings++;
	if (judge.result.fault)
		return;

	good++;
	truth = machine_position_at(&machine, judge.result.latched);
	if (judge.result.latched >= asked &&
	    (judge.result.value.position == truth ||
	     is_just_outdated(judge.result.value.position, truth)))
		return;

	print_history();
	FAIL("machine %d read %lld for %lld", machine_number, judge.result.value.position, truth);
}

static void read_often(int count, s64 rest)
{
	while (count--) {
		machine.now += rest;
		read_once();
	}
}

/* Half of the places are near 0, where a torn frame most often passes for a whole one. */
static void go_somewhere(void)
{
	machine.now += 60 * MS;
	machine.speed = below(3) ? 0 : below(2000) << below(8);
	machine.flickers = !machine.speed && !below(3);
	machine.place = below(2) ? below(3) * below(512) : below(1LL << machine.layout.bits);
	machine.place -= machine.speed * machine.now / SECOND;
}

static void visit_places(void)
{
	for (int place = 0; place < PLACES; place++) {
		go_somewhere();
		for (int reading = 0; reading < READINGS; reading++) {
			machine.now += below(2) * below(MS);
			read_once();
		}
	}
}

static void check_good_percent(int least)
{
	printf("# %lld of %lld readings gave a position\n", good, readings);
	CHECK_RANGE(100 * good, least * readings, 100 * readings);
}

TEST(random_pauses_between_words)
{
	while (next_machine()) {
		use_stalls(1 + below(10), 25 * US << below(8));
		visit_places();
	}
	check_good_percent(95);
}

TEST(a_pause_is_never_taken_for_a_corrupt_frame)
{
	while (next_machine()) {
		use_stalls(4, 90 * US);
		for (int reading = 0; reading < PLACES * READINGS; reading++) {
			read_once();
			CHECK(judge.result.fault != POSITION_CORRUPT);
		}
	}
}

TEST(random_pauses_at_any_bit)
{
	while (next_machine()) {
		wire.bit_banged = true;
		use_words(1);
		machine.step_bits = 1;
		machine.gap = 0;
		machine.late = 2 * US;
		use_stalls(1, 90 * US);
		visit_places();
	}
	check_good_percent(95);
}

TEST(pauses_in_most_frames)
{
	while (next_machine()) {
		use_stalls(20 + below(81), 1000 * US);
		visit_places();
	}
	check_good_percent(1);
}

/* As with a FIFO that is shorter than the frame */
TEST(a_pause_at_the_same_place_in_every_frame)
{
	while (next_machine()) {
		use_words(1);
		machine.step_bits = 8 * (1 + below(3));
		machine.gap = 30 * US;
		visit_places();
	}
	check_good_percent(1);
}

TEST(a_clock_whose_true_rate_is_another_and_changes)
{
	while (next_machine()) {
		for (int change = 0; change < 2; change++) {
			machine.period = wire.clock.period_ns * (4 + below(22)) / 10;
			machine.gap = machine.gap ? machine.period : 0;
			/*
			 * After the clock gets faster, a stall could go unseen at first. So have
			 * none.
			 */
			use_stalls(0, 0);
			read_often(128, 0);
			use_stalls(4, 60 * US);
			visit_places();
		}
	}
	check_good_percent(90);
}

TEST(a_neighbour_that_leaves_the_clock_low)
{
	while (next_machine()) {
		use_stalls(2, 60 * US);
		visit_places();
		machine.shared = true;
		machine.falls_percent = 1 + below(100);
		machine_lower_clock(&machine);
		visit_places();
	}
	check_good_percent(95);
}

TEST(a_clock_that_falls_after_each_message)
{
	while (next_machine()) {
		use_stalls(2, 60 * US);
		machine.falls_percent = 100;
		visit_places();
	}
	check_good_percent(95);
}

TEST(a_clock_that_falls_in_a_long_rest_while_the_axis_moves_anywhere)
{
	while (next_machine()) {
		visit_places();
		for (int place = 0; place < 10 * PLACES; place++) {
			machine.now += MS;
			machine_lower_clock(&machine);
			go_somewhere();
			read_once();
		}
	}
	check_good_percent(99);
}

TEST(a_stray_edge_now_and_then_at_a_still_axis)
{
	while (next_machine()) {
		machine.place = below(1LL << machine.layout.bits);
		for (int reading = 0; reading < PLACES * READINGS; reading++) {
			machine.now += below(MS);
			if (!below(30))
				machine_lower_clock(&machine);
			read_once();
		}
	}
	check_good_percent(99);
}

TEST(a_monoflop_that_is_longer_than_described)
{
	while (next_machine()) {
		machine.monoflop = 25 * US + below(75 * US);
		visit_places();
	}
	check_good_percent(99);
}

/* At some positions, a frame that continues the frame before begins with the same bits. */
TEST(a_start_anywhere_with_a_clock_that_falls_at_once)
{
	while (next_machine()) {
		machine.falls_percent = 100;
		machine.late = 0;
		for (int start = 0; machine.ring && start < 4 * PLACES; start++) {
			machine.place = below(1LL << machine.layout.bits);
			ssi_judge_init(&judge, &wire);
			read_often(20, 0);
		}
	}
	check_good_percent(100);
}

TEST(frames_that_come_too_early_only_after_slow_readings)
{
	while (next_machine()) {
		machine.monoflop = 90 * US;
		machine.late = 0;
		machine.place = 300;
		read_often(20, MS);
		for (int place = 0; machine.ring && place < 20 * PLACES; place++) {
			machine.now += MS;
			machine.place = below(1LL << machine.layout.bits);
			read_often(2, 0);
		}
	}
	check_good_percent(100);
}

/* Find what the next frame would give if it started too early. The machine stays as it is. */
static bool peek_at_early_frame(s64 *position)
{
	struct machine copy = machine;
	u8 bytes[SSI_MAX_BYTES] = { };
	struct ssi_frame frame;

	copy.now += wire.clock.monoflop_us * US;
	machine_clock_frame(&copy, bytes, judge.len);
	ssi_decode_transfer(wire.format, bytes, judge.len, &frame);
	*position = frame.value.position;

	return !frame.fault;
}

/*
 * The early frame then begins like the true frame. The closing check would catch the early frame,
 * so that check is turned off.
 */
TEST(an_axis_that_moves_near_to_what_an_early_frame_gives)
{
	static struct ssi_format unchecked;
	int moves = 0;
	s64 position;

	while (next_machine()) {
		unchecked = *wire.format;
		unchecked.skip_closing = true;
		wire.format = &unchecked;
		machine.monoflop = 90 * US;
		machine.late = 0;
		machine.place = 300;
		read_often(20, MS);
		for (int place = 0; machine.ring && place < 20 * PLACES; place++) {
			machine.place = below(1LL << machine.layout.bits);
			read_often(2, MS);
			if (!peek_at_early_frame(&position))
				continue;
			machine.place = position ^ 4;
			read_once();
			moves++;
		}
	}
	CHECK(moves);
	check_good_percent(100);
}

TEST(no_place_looks_torn_for_ever)
{
	while (next_machine()) {
		use_words(1);
		for (int start = 0; start < 8 * PLACES; start++) {
			machine.place = below(1LL << machine.layout.bits);
			ssi_judge_init(&judge, &wire);
			read_once();
		}
	}
	check_good_percent(100);
}

/* Shifted by a bit, the frame of -12000 begins as that of 0 does. */
TEST(a_neighbour_that_arrives_while_the_axis_crosses_zero)
{
	while (next_machine()) {
		read_often(40, MS);
		machine.shared = true;
		machine.place = -12000;
		machine.now += MS;
		machine_lower_clock(&machine);
		read_often(2, 0);
	}
	check_good_percent(100);
}

TEST(a_torn_frame_that_is_far_quicker_than_all_before)
{
	while (next_machine()) {
		machine.period = 4000;
		machine.gap = 0;
		machine.late = 0;
		wire.clock.period_ns = 4000;
		read_often(200, 0);
		machine.period = 500;
		use_stalls(50, 30 * US);
		read_once();
	}
	check_good_percent(95);
}

TEST(an_undisturbed_reading_takes_one_frame)
{
	while (next_machine()) {
		machine.late = 0;
		machine.period = 1000;
		machine.gap = 0;
		wire.clock.period_ns = 1000;
		machine.place = 300;
		read_often(300, 0);
		machine.place = below(2) ? 1 : below(1LL << machine.layout.bits);
		read_often(300, 0);

		machine.frames = 0;
		read_often(100, 0);
		/*
		 * A reading takes a second frame if BiSS-C's start bit comes later than ever
		 * before.
		 */
		CHECK_RANGE(machine.frames, 100,
			    machine.refresh ? 200 : machine.most_busy ? 110 : 100);
	}
	check_good_percent(100);
}
