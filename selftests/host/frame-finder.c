// SPDX-License-Identifier: GPL-2.0-only
/*
 * sikoctl's search for an encoder's frame. Each fact that the search calls known must be right. A
 * description that compiles must give the true position or a fault, even at positions that the scan
 * never saw. SCANS and SEED choose the random encoders; OVERLAYS names a folder for their overlays.
 */

#include "../../tools/sikoctl/finder/report.h"
#include "../lib/harness.h"
#include "made-up-encoder.h"

#define FRAMES		3000
#define PERIOD_NS	(1100 * US)
#define PROBES		100
#define LIST(...)	((const double[]) { __VA_ARGS__ })
#define PICK(...)	(LIST(__VA_ARGS__)[between(1, ARRAY_SIZE(LIST(__VA_ARGS__))) - 1])
#define MUST(claim)	((claim) ? (void)0 : refute(#claim, __LINE__))

#define GRAY_25		.bits = 25, .code = GRAY
#define BISS		.status_bits = 2, .status = 3, .errors = 2, .warnings = 1, \
			.polynomial = 0x43, .inverted = true
#define ALL_BUT_TOP	(FACT_PROTOCOL | FACT_CHECK | FACT_CODE | FACT_LAST_BIT | FACT_SCALE)
#define WHOLE_FRAME	(ALL_BUT_TOP | FACT_FIRST_BIT | FACT_SIGN)

static struct encoder encoder;
static struct trip trip;
static struct encoder_finding found;
static long seed;

void harness_setup(void)
{
	srand48(1);
}

void harness_teardown(void)
{
}

static void refute(const char *claim, int line)
{
	print_encoder_summary(stdout, &found, "# ");
	harness_fail(__FILE__, line, "SEED=%ld: not %s", seed, claim);
}

/*
 * Imitate a real scan. The user misjudges the travel a little. Each timestamp is taken a little
 * before its frame, and now and then long before.
 */
static const char *scan(void)
{
	double counts = llabs(trip.counts) * (0.997 + 0.006 * drand48());
	struct travel travel = { counts * encoder.nanometers,
				 encoder.steps ? counts / encoder.steps : 0 };
	static struct capture captures[FRAMES];
	s64 now = 0;

	for (int i = 0; i < FRAMES; i++) {
		now += PERIOD_NS + between(-350 * US, 350 * US);
		captures[i].time = now;
		now += chance(0.002) ? 5 * MS : between(0, 20 * US);
		play(&encoder, &trip, (double)now / (FRAMES * PERIOD_NS), captures[i].bytes,
		     CAPTURE_BYTES);
	}

	return infer_encoder(captures, FRAMES, travel, &found);
}

static bool knows(unsigned int facts)
{
	return (found.known & facts) == facts;
}

static void check_known_facts(void)
{
	int length = make_frame(&encoder, (struct state){ }).count;
	const struct ssi_format *frame = &found.format;
	/* A lone status bit in Gray code is, while it is 0, the position's even parity. */
	enum parity parity = encoder.gray_covers_status ? EVEN : encoder.parity;

	if (knows(FACT_PROTOCOL)) {
		MUST(!frame->busy_clocks == !encoder.busy);
		MUST(frame->double_read == (encoder.after == THEN_AGAIN));
	}
	if (knows(FACT_LENGTH))
		MUST((int)strlen(found.pattern) == length);
	if (knows(FACT_CHECK)) {
		MUST(frame->crc_polynomial == encoder.polynomial && !encoder.checksum_bits);
		MUST((frame->parity == SSI_EVEN_PARITY) == (parity == EVEN));
		MUST((frame->parity == SSI_ODD_PARITY) == (parity == ODD));
	}
	if (knows(FACT_CODE))
		MUST(frame->gray == (encoder.code != BINARY));
	if (knows(FACT_LAST_BIT))
		MUST((int)(frame->leading_bits + frame->position_bits) ==
		     encoder.leading + encoder.bits);
	if (knows(FACT_FIRST_BIT))
		MUST((int)frame->leading_bits == encoder.leading);
	if (knows(FACT_SIGN)) {
		MUST((frame->sign == SSI_TWOS_COMPLEMENT) == (encoder.sign == TWOS_COMPLEMENT));
		MUST((frame->sign == SSI_SIGN_MAGNITUDE) == (encoder.sign == MAGNITUDE));
		MUST(encoder.sign != MAGNITUDE_OUTSIDE_GRAY);
	}
	if (knows(FACT_SCALE)) {
		MUST((s64)found.scale.steps == encoder.steps);
		MUST((double)found.scale.nanometers / (found.scale.divisor ?: 1) ==
		     encoder.nanometers);
	}
	if (knows(FACT_REVOLUTIONS))
		MUST((s64)frame->range == encoder.steps * encoder.turns);
}

static bool driver_reads(struct state state, s64 *position)
{
	u8 bytes[SSI_MAX_BYTES];
	struct ssi_value value;

	clock_out(&encoder, state, bytes, sizeof(bytes));
	if (ssi_decode(&found.format, bytes, &value) != POSITION_OK)
		return false;
	*position = value.position;

	return true;
}

/* Without the idle 1 or the closing 0, one position can look like a stuck data line. */
static bool looks_like_a_dead_line(s64 position)
{
	u8 bytes[CAPTURE_BYTES];

	clock_out(&encoder, (struct state){ position }, bytes, sizeof(bytes));

	return !memcmp(bytes, bytes + 1, sizeof(bytes) - 1);
}

static s64 least_position(void)
{
	return encoder.sign ? 1 - (1LL << (encoder.bits - 1)) : 0;
}

static s64 greatest_position(void)
{
	return encoder.steps ? encoder.steps * encoder.turns - 1 :
			       (1LL << (encoder.bits - !!encoder.sign)) - 1;
}

static bool is_zero_or_cycles(s64 counts)
{
	return encoder.steps ? !(counts % (encoder.steps * encoder.turns)) : !counts;
}

/* The user calibrates and sets the direction; the rest must be right as it stands. */
static void check_positions(void)
{
	s64 home = trip.from + trip.counts / 3, zero = 0, next = 0, position;
	int direction;

	MUST(driver_reads((struct state){ home }, &zero));
	MUST(driver_reads((struct state){ home + 1 }, &next));
	direction = is_zero_or_cycles(next - zero - 1) ? 1 : -1;

	for (int i = 0; i < PROBES; i++) {
		s64 seen = trip.from + trip.counts * (i + 10) / (PROBES + 20);
		s64 anywhere = between(least_position(), greatest_position());

		seen += looks_like_a_dead_line(seen);
		MUST(driver_reads((struct state){ seen }, &position));
		MUST(is_zero_or_cycles(position - zero - direction * (seen - home)));
		if (driver_reads((struct state){ anywhere }, &position))
			MUST(is_zero_or_cycles(position - zero - direction * (anywhere - home)));
	}

	for (u64 bit = 1; bit < 256; bit *= 2) {
		if (encoder.header_errors & bit)
			MUST(!driver_reads((struct state){ home, .header_flips = bit }, &position));
		if (encoder.errors & bit)
			MUST(!driver_reads((struct state){ home, .status_flips = bit }, &position));
	}
}

/* For the tests that compile the descriptions */
static void keep(const char *extension, const char *description)
{
	const char *path = text("%s/%d-%ld.%s", getenv("OVERLAYS"), getpid(), seed, extension);
	FILE *file = fopen(path, "w");

	CHECK(file && fputs(description, file) >= 0 && !fclose(file));
}

static void check_finding(void)
{
	struct encoder_place place = { "spi0", "table", "spidev@0", .hz = 250000 };
	struct config_txt config = { };
	size_t size;
	char *overlay;
	FILE *file = open_memstream(&overlay, &size);

	print_encoder_overlay(file, &config, &found, &place);
	fclose(file);
	MUST(!strstr(overlay, "FILL_IN") == !found.missing);
	if (!found.missing && getenv("OVERLAYS")) {
		keep("dtso", overlay);
		keep("txt", config.lines);
	}
	free(overlay);

	check_known_facts();
	if (!found.missing)
		check_positions();
}

static void make_up_scale(void)
{
	if (chance(0.5)) {
		encoder.bits = between(16, 32);
		encoder.nanometers = PICK(50, 100, 1000, 5000, 10000, 100000, 1000000 / 4096.0);
		if (chance(0.4))
			encoder.sign = between(TWOS_COMPLEMENT, encoder.code == GRAY ?
					       MAGNITUDE_OUTSIDE_GRAY : MAGNITUDE);
		return;
	}

	encoder.steps = chance(0.75) ? 1LL << between(9, 20) : PICK(360, 1000, 3600, 8000, 36000);
	encoder.turns = chance(0.5) ? 1 : 1 << between(4, 12);
	encoder.bits = ceil(log2(encoder.steps * encoder.turns));
	if (encoder.code == GRAY && encoder.turns == 1 && encoder.steps & (encoder.steps - 1) &&
	    chance(0.5))
		encoder.code = GRAY_EXCESS;
}

static void make_up_ssi(void)
{
	double check = drand48();

	encoder = (struct encoder){ .code = between(BINARY, GRAY), .idle_low = chance(0.05) };
	encoder.after = chance(0.35) ? THEN_AGAIN : chance(0.1) ? THEN_ONES : THEN_ZEROS;
	if (chance(0.3)) {
		encoder.leading = between(1, 4);
		encoder.header = between(0, 15) % (1 << encoder.leading);
		encoder.header_errors = 1 << between(0, encoder.leading - 1);
	}
	if (chance(0.5)) {
		encoder.status_bits = between(1, 5);
		encoder.status = between(0, 31) % (1 << encoder.status_bits);
		encoder.errors = 1 << between(0, encoder.status_bits - 1);
		encoder.warnings = 1 << between(0, encoder.status_bits - 1) & ~encoder.errors;
	}

	if (check < 0.25) {
		encoder.parity = between(EVEN, ODD);
	} else if (check < 0.4) {
		encoder.polynomial = PICK(0x13, 0x25, 0x43, 0x97, 0x107, 0x11d, 0x11021);
		encoder.crc_start = chance(0.3) ? (1 << crc_width(&encoder)) - 1 : 0;
		encoder.inverted = chance(0.5);
	} else if (check < 0.43) {
		encoder.checksum_bits = 4;
	} else if (check < 0.46) {
		encoder.counter_bits = between(1, 6);
	}
}

static void make_up_biss(void)
{
	encoder = (struct encoder){ BISS, .busy = between(1, 24), .code = chance(0.1) };
	encoder.busy_spread = chance(0.3) ? 0 : between(1, 12);
	if (chance(0.2))
		encoder.polynomial = PICK(0x25, 0x97, 0x190d9);
}

static void make_up_trip(void)
{
	s64 room = greatest_position() - least_position() - 200;

	trip = (struct trip){ .and_back = chance(0.3), .warns = chance(0.1), .fails = chance(0.05),
			      .tremble = PICK(0, 0, 0.3, 1, 3), .flipped = PICK(0, 0, 0.003, 0.02),
			      .torn = PICK(0, 0, 0.03, 0.1) };

	if (chance(0.1))
		trip.counts = between(0, 150);
	else
		trip.counts = encoder.steps ?: (s64)fmin(exp2(9 + 8 * drand48()), room);

	if (encoder.sign && trip.counts < room / 2 && chance(0.5))
		trip.from = -between(0, trip.counts);
	else
		trip.from = least_position() + 100 +
			    between(0, room - (encoder.steps ? 0 : trip.counts));

	if (chance(0.5)) {
		trip.from += trip.counts;
		trip.counts = -trip.counts;
	}
}

TEST(what_it_calls_known_of_random_encoders_is_right)
{
	long first = atol(getenv("SEED") ?: "1"), scans = atol(getenv("SCANS") ?: "200");
	long refused = 0, complete = 0, unfenced = 0;

	for (seed = first; seed < first + scans; seed++) {
		srand48(seed);
		if (chance(0.3))
			make_up_biss();
		else
			make_up_ssi();
		make_up_scale();
		make_up_trip();

		if (scan()) {
			refused++;
			continue;
		}
		check_finding();
		complete += !found.missing;
		unfenced += !found.missing && !found.doubt_count;
	}

	printf("# of %ld encoders: %.1f%% compile, %.1f%% with no doubt, %.1f%% refused\n",
	       scans, 100.0 * complete / scans, 100.0 * unfenced / scans, 100.0 * refused / scans);
	if (scans >= 200)
		CHECK_RANGE(100 * complete / scans, 55, 100);
}

static const struct {
	const char *name;
	struct encoder encoder;
	struct trip trip;
	unsigned int known, missing;
} named[] = {
	{ "SIKO MSA510/1 through zero",
	  { .bits = 24, .code = GRAY, .sign = TWOS_COMPLEMENT, .nanometers = 10000 },
	  { -100, 1000 }, WHOLE_FRAME },
	{ "Gray through zero too fast to tell the sign",
	  { GRAY_25, .sign = MAGNITUDE_OUTSIDE_GRAY, .nanometers = 10000 },
	  { -5000, 10000 }, ALL_BUT_TOP, FACT_SIGN },
	{ "Balluff BTL7", { .bits = 26, .nanometers = 5000 }, { 30000, 20000 }, ALL_BUT_TOP },
	{ "Balluff BTL7 that loses its magnet",
	  { .bits = 26, .nanometers = 5000, .error_value = 1 << 21 },
	  { 30000, 20000, .fails = true }, FACT_PROTOCOL, FACTS_LAYOUT },
	{ "Pepperl+Fuchs WCS",
	  { .leading = 3, .bits = 19, .code = GRAY, .status_bits = 3, .errors = 5,
	    .nanometers = 800000 }, { 7000, 2500 }, ALL_BUT_TOP },
	{ "Pepperl+Fuchs WCS out of tolerance",
	  { .leading = 3, .bits = 19, .status_bits = 3, .nanometers = 800000,
	    .error_value = 524287 },
	  { 7000, 2500, .fails = true }, FACT_PROTOCOL, FACTS_LAYOUT },
	{ "SICK DME",
	  { .bits = 24, .code = GRAY, .status_bits = 1, .errors = 1, .gray_covers_status = true,
	    .nanometers = 100000 }, { 1001, 5000 }, ALL_BUT_TOP | FACT_LENGTH },
	{ "Leuze AMS 200",
	  { .bits = 24, .code = GRAY, .status_bits = 1, .errors = 1, .nanometers = 100000 },
	  { 90000, 5000 }, ALL_BUT_TOP },
	{ "Balluff BML SL1", { .bits = 24, BISS, .nanometers = 1000 }, { 90000, 50000 },
	  ALL_BUT_TOP | FACT_LENGTH },
	{ "MagnTek MT6701",
	  { .bits = 14, .status_bits = 4, .errors = 11, .polynomial = 0x43, .steps = 16384,
	    .turns = 1 }, { 8619, 16384 }, WHOLE_FRAME | FACT_LENGTH | FACT_REVOLUTIONS },
	{ "RLS LA11", { .bits = 26, .status_bits = 2, .errors = 2, .nanometers = 1000000 / 4096.0 },
	  { 500000, 40960 }, ALL_BUT_TOP },
	{ "Zettlex IncOder, turned too fast",
	  { .leading = 2, .header = 2, .header_errors = 2, .bits = 22, .steps = 1 << 22,
	    .turns = 1 }, { 1000000, 1 << 22 }, FACT_CODE, FACT_LAST_BIT },
	{ "Broadcom AEAT-6012",
	  { .bits = 12, .status_bits = 3, .status = 4, .steps = 4096, .turns = 1 },
	  { 2048, 4096 }, WHOLE_FRAME },
	{ "ams AS5045 with a field warning",
	  { .bits = 12, .status_bits = 5, .status = 16, .errors = 28, .warnings = 2, .parity = EVEN,
	    .steps = 4096, .turns = 1 }, { 1234, 4096, .warns = true }, WHOLE_FRAME, FACT_STATUS },
	{ "Gray excess", { .bits = 9, .code = GRAY_EXCESS, .steps = 360, .turns = 1 }, { 100, 360 },
	  WHOLE_FRAME | FACT_REVOLUTIONS },
	{ "1000 steps are not 1024", { .bits = 10, .steps = 1000, .turns = 1 }, { 100, 1000 },
	  WHOLE_FRAME | FACT_REVOLUTIONS },
	{ "TR-Electronic sign and value", { .bits = 16, .sign = MAGNITUDE, .nanometers = 100000 },
	  { -300, 2000 }, WHOLE_FRAME },
	{ "Heidenhain ROQ 425", { GRAY_25, .after = THEN_AGAIN, .steps = 8192, .turns = 4096 },
	  { 823200, 8192 }, ALL_BUT_TOP | FACT_LENGTH },
	{ "a controller that pauses at one byte in 25", { GRAY_25, .nanometers = 5000 },
	  { 823200, 20000, .torn = 16 / 25.0 }, ALL_BUT_TOP },
	{ "a life counter", { GRAY_25, .counter_bits = 3, .nanometers = 5000 }, { 823200, 20000 },
	  FACT_CODE, FACT_LAST_BIT },
	{ "a scale that is no usual one", { GRAY_25, .nanometers = 3300 }, { 823200, 20000 },
	  FACT_LAST_BIT, FACT_SCALE },
	{ "SIKO MSA213C",
	  { BISS, .busy = 1, .busy_spread = 13, .bits = 25, .sign = TWOS_COMPLEMENT,
	    .nanometers = 1000 }, { -5000, 100000 }, WHOLE_FRAME | FACT_LENGTH | FACT_STATUS },
	{ "Renishaw RESOLUTE, whose last bits are noise",
	  { BISS, .busy = 10, .busy_spread = 1, .bits = 32, .steps = 1LL << 32, .turns = 1 },
	  { 458, 1LL << 32, .tremble = 50 }, WHOLE_FRAME | FACT_LENGTH | FACT_STATUS },
	{ "Broadcom AS37", { BISS, .busy = 40, .bits = 39, .steps = 1 << 23, .turns = 1 << 16 },
	  { 1LL << 37, 1 << 23 }, ALL_BUT_TOP | FACT_LENGTH | FACT_STATUS },
};

TEST_EACH(it_describes, named)
{
	encoder = row->encoder;
	trip = row->trip;

	CHECK_TEXT(scan() ?: "", "");
	check_finding();
	MUST(knows(row->known));
	MUST(row->missing ? found.missing & row->missing : !found.missing);
}

static const struct {
	const char *name;
	struct encoder encoder;
	struct trip trip;
} resting[] = {
	{ "SSI", { GRAY_25 }, { 823200, .flipped = 0.02, .torn = 0.05 } },
	{ "at zero", { GRAY_25 } },
	{ "trembling", { GRAY_25 }, { 823200, .tremble = 2 } },
	{ "with a repeat", { GRAY_25, .after = THEN_AGAIN }, { 823200, .torn = 0.05 } },
	{ "BiSS-C", { BISS, .busy = 3, .busy_spread = 9, .bits = 26 }, { 458, .flipped = 0.02 } },
};

TEST_EACH(it_says_that_the_axis_did_not_move, resting)
{
	encoder = row->encoder;
	trip = row->trip;

	CHECK_HAS(scan() ?: "", "the axis did not move");
}

static const struct {
	const char *name;
	int byte;
} dead_lines[] = {
	{ "stuck high", 0xff },
	{ "stuck low", 0x00 },
	{ "every byte starts the frame anew", 0xc1 },
	{ "check the wiring", -1 },
};

TEST_EACH(it_says, dead_lines)
{
	static struct capture captures[FRAMES];

	for (int i = 0; i < FRAMES; i++) {
		for (int byte = 0; byte < CAPTURE_BYTES; byte++)
			captures[i].bytes[byte] = row->byte < 0 || !(i % 50) ? lrand48() :
									       row->byte;
	}

	CHECK_HAS(infer_encoder(captures, FRAMES, (struct travel){ }, &found) ?: "", row->name);
}

/* This checks the test's own encoders against frames from other sources. */
TEST(the_made_up_encoders_send_real_frames)
{
	const struct {
		struct encoder encoder;
		s64 position;
		int len;
		const char *bytes;
	} samples[] = {
		{ { BISS, .busy = 1, .bits = 32 }, 458, 6, "\xd0\x00\x00\x0e\x57\x70" },
		{ { GRAY_25, .after = THEN_AGAIN }, 823200, 6, "\x82\xb2\x1c\x00\xac\x87" },
		{ { .bits = 16, .sign = MAGNITUDE }, -3, 3, "\xc0\x01\x80" },
		{ { .bits = 24, .code = GRAY, .status_bits = 1, .gray_covers_status = true },
		  1001, 4, "\x80\x01\x0e\xc0" },
		{ { .bits = 4, .code = GRAY_EXCESS, .steps = 10, .turns = 1 }, 1, 1, "\xb0" },
	};
	u8 bytes[8];

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		clock_out(&samples[i].encoder, (struct state){ samples[i].position }, bytes, 8);
		CHECK_EQ(memcmp(bytes, samples[i].bytes, samples[i].len), 0);
	}
}
