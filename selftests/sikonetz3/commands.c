// SPDX-License-Identifier: GPL-2.0-only
/* Every row of each manual's command table: the bytes on the wire, and what the user sees. */

#include "../lib/rig.h"

#define ON	">87 32 B5 <87 32 B5"
#define OFF	">87 33 B4 <87 33 B4"

#define MSA510		BIT(0)
#define MSA111C		BIT(1)
#define AEA111		BIT(2)
#define MA501		BIT(3)
#define INCREMENTAL	BIT(4)
#define SSI		BIT(5)
#define SPEED		BIT(6)
#define PIECES		BIT(7)
#define GENERIC		BIT(8)
#define MSA501		BIT(9)
#define MSAC501		BIT(10)
#define SENSORS		(MSA510 | MSA111C | AEA111 | MSA501 | MSAC501)
#define COUNTING	(INCREMENTAL | SSI | PIECES)
#define MA10		(COUNTING | SPEED)

static const struct model {
	const char *name;
	unsigned long bit;
	const char *device;
	const char *channel;
	const char *identity;
	const char *identity_reply;
	const char *scale;
} models[] = {
	{ "msa510", MSA510, "msa510-1", "in_distance7", "MSA510/1 identifier=23",
	  "17 03 01 09", "0.000010000" },
	{ "msa111c", MSA111C, "msa111c", "in_distance7", "MSA111C identifier=33",
	  "21 03 01 3F", "0.000001000" },
	{ "aea111", AEA111, "aea111-1", "in_distance7", "AEA111/1 identifier=26",
	  "1A 03 01 04", "0.000001000" },
	{ "msa501-bus", MSA501, "msa501", "in_distance7", "MSA501 identifier=34",
	  "22 03 01 3C", "0.000005000" },
	{ "msac501", MSAC501, "msac501", "in_angl7", "MSAC501 identifier=43",
	  "2B 03 01 35", "0.001745329251994329" },
	{ "ma501", MA501, "ma501", "in_distance7", "MA501 identifier=21",
	  "15 03 01 0B", "0.000100000" },
	{ "ma10-incremental", INCREMENTAL, "ma10-4-incremental", "in_distance7",
	  "MA10/4 identifier=21", "15 03 01 0B", "0.000010000" },
	{ "ma10-ssi", SSI, "ma10-4-ssi", "in_distance7", "MA10/4 identifier=21",
	  "15 03 01 0B", "ENOENT" },
	{ "ma10-speed", SPEED, "ma10-4-speed", "in_velocity7", "MA10/4 identifier=21",
	  "15 03 01 0B", "0.001000000" },
	{ "ma10-pieces", PIECES, "ma10-4-pieces", "in_count7", "MA10/4 identifier=21",
	  "15 03 01 0B", "12" },
	{ "generic", GENERIC, "other", "in_distance7", "unknown identifier=99",
	  "63 03 01 7D", "ENOENT" },
};

/* @write is the telegram that stores @value, @read the request for it, and @reply the answer. */
static const struct setting {
	unsigned long models;
	const char *file, *value, *write, *read, *reply;
} settings[] = {
	{ SENSORS | COUNTING, "calibration_value", "-465",
	  "07 28 2F FE FF 01", "87 18 9F", "07 18 2F FE FF 31" },
	{ MSA510 | AEA111 | COUNTING, "count_direction", "down",
	  "07 2D 01 00 00 2B", "87 1D 9A", "07 1D 01 00 00 1B" },
	{ MSA111C | MSA501 | MSAC501, "count_direction", "down",
	  "07 2D 01 00 00 2B", "87 1D 9A", "07 1D 01 5A A5 E4" },
	{ MSA510, "scale", "0.000025400", "07 2E 07 00 00 2E", "87 1E 99", "07 1E 07 00 00 1E" },
	{ COUNTING, "calibbias", "999999", "07 29 3F 42 0F 5C", "87 19 9E", "07 19 3F 42 0F 6C" },
	{ MA10 & ~PIECES, "decimal_places", "3",
	  "07 2C 00 03 00 28", "87 1C 9B", "07 1C 07 03 00 1F" },
	{ INCREMENTAL | SSI, "display_per_revolution", "59999",
	  "07 2E 5F EA 00 9C", "87 1E 99", "07 1E 5F EA 00 AC" },
	{ INCREMENTAL | SPEED, "pulses_per_revolution", "8000",
	  "07 2F 40 1F 00 77", "87 1F 98", "07 1F 40 1F 00 47" },
	{ INCREMENTAL | SSI, "display_divisor", "100",
	  "07 39 02 00 00 3C", "87 38 BF", "07 38 02 00 00 3D" },
	{ INCREMENTAL, "index_type", "short-positive",
	  "07 6D 03 00 00 69", "87 6C EB", "07 6C 03 00 00 68" },
	{ MA10, "configuration_bits", "0x923456",
	  "07 73 56 34 92 84", "87 72 F5", "07 72 56 34 92 85" },
	{ INCREMENTAL, "reference_switch", "manual",
	  "07 7F 02 00 00 7A", "87 7E F9", "07 7E 02 00 00 7B" },
};

static const struct model *model;

static const char *file(const char *name)
{
	return text("%s_%s", model->channel, name);
}

static void start(const struct model *row)
{
	model = row;
	LINE("add %s@7 position=515", row->device);
	plug(row->name);
}

TEST_EACH(position_16, models)
{
	start(row);
	CHECK_FILE(file("raw"), "515");
	CHECK_TEXT(wire(), Q " " R);
	LINE("set 7 position=-465");
	CHECK_FILE(file("raw"), "-465");
	CHECK_TEXT(wire(), Q " <07 16 2F FE FF 3F");
	CHECK_FILE(file("scale"), row->scale);
}

TEST_EACH(identity_1b, models)
{
	start(row);
	CHECK_FILE(file("identity"), text("%s firmware=3 hardware=1", row->identity));
	CHECK_HAS(wire(), text(">87 1B 9C <07 1B %s", row->identity_reply));
	CHECK_FILE(file("model"), row->bit == GENERIC ? "sikonetz3-node" : row->device);
}

static bool has_setting(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		if ((settings[i].models & model->bit) && !strcmp(settings[i].file, name))
			return true;
	}

	return !strcmp(name, "scale");
}

TEST_EACH(settings_written_once_and_read_back, models)
{
	int writes = 0;

	start(row);
	for (const struct setting *s = settings; s < settings + ARRAY_SIZE(settings); s++) {
		if (!has_setting(s->file))
			CHECK_FILE(file(s->file), "ENOENT");
		if (!(s->models & row->bit))
			continue;

		PUT(file(s->file), s->value);
		CHECK_HAS(wire(), text(ON " >%s <%s " OFF " >%s <%s", s->write, s->write, s->read,
				       s->reply));
		CHECK_FILE(file(s->file), s->value);
		CHECK_TEXT(wire(), text(">%s <%s", s->read, s->reply));

		PUT(file(s->file), s->value);
		CHECK(!strstr(wire(), ON));
		writes++;
	}
	CHECK_EQ(line_state("7.eeprom-writes"), writes);
}

TEST_EACH(calibrate_48, models)
{
	start(row);
	if (!(row->bit & (SENSORS | COUNTING))) {
		CHECK_TEXT(try_put(file("calibrate"), "1"), "ENOENT");
		return;
	}

	PUT(file("calibration_value"), "1000");
	if (row->bit & COUNTING)
		PUT(file("calibbias"), "-25");
	wire();
	PUT(file("calibrate"), "1");
	CHECK_HAS(wire(), ON " >87 48 CF <87 48 CF " OFF);
	CHECK_EQ(number(file("raw")), row->bit & COUNTING ? 975 : 1000);
}

TEST_EACH(status_3a_3b, models)
{
	start(row);
	if (!(row->bit & (SENSORS | MA10))) {
		CHECK_FILE(file("status"), "ENOENT");
		CHECK_TEXT(try_put(file("status_clear"), "1"), "ENOENT");
		return;
	}

	LINE("set 7 status=0x080200");
	CHECK_FILE(file("status"), "0x080200");
	CHECK_TEXT(wire(), ">87 3A BD <07 3A 00 02 08 37");
	CHECK_FILE(file("status"), "0x080200");
	CHECK_FILE(file("status_flags"),
		   row->bit == MSA111C ? "check-byte-error temperature-warning" :
		   row->bit == MSAC501 ? "check-byte-error" :
		   row->bit == AEA111 ? "none" : "ENOENT");
	wire();
	PUT(file("status_clear"), "1");
	CHECK_TEXT(wire(), ">87 3B BC <87 3B BC");
	CHECK_FILE(file("status"), "0x000000");
}

/* Each model shares the bus with an MSA111C, and both axes move one count per microsecond. */
TEST_EACH(freeze_4f, models)
{
	struct stream stream;

	LINE("add %s@7 clock=1000000; add msa111c@8 clock=1000000", row->device);
	plug(text("pair-%s", row->name));
	stream_start(&stream, NULL, 1);
	stream_next(&stream);
	CHECK_HAS(wire(), ">C0 4F 8F " Q);
	if (row->bit == MA501)
		CHECK_RANGE(stream.values[0] - stream.values[1], 1562, 1563);
	else
		CHECK_EQ(stream.values[0], stream.values[1]);
}

TEST_EACH(error_82_83_85, models)
{
	bool aea = row->bit == AEA111;

	start(row);
	LINE("fault garble count=100");
	CHECK_FILE(file("raw"), "EBADMSG");
	CHECK_HAS(wire(), Q " <87 82 05");

	LINE("heal; set 7 refuse=0x16");
	CHECK_FILE(file("raw"), "EIO");
	CHECK_FILE(file("fault"), "sensor-error");
	CHECK_HAS(wire(), aea ? Q " <87 84 03" : Q " <87 83 04");

	LINE("set 7 refuse=0 reject-values");
	if (row->bit == GENERIC)
		return;
	if (row->bit == MA501)
		CHECK_TEXT(try_put("out_distance7_raw", "1"), "EIO");
	else
		CHECK_TEXT(try_put(file(row->bit == SPEED ? "decimal_places" : "calibration_value"),
				   "2"), "EIO");
	CHECK_HAS(wire(), aea ? "<87 88 0F" : "<87 85 02");
	CHECK_EQ(logged("refused the value"), 1);
	CHECK_EQ(line_state("7.programming"), 0);
}

/* The MA501 knows the commands 32 and 33 (programming mode on and off), but never needs them. */
TEST(target_10_20_without_32_33)
{
	const char *bytes;

	LINE("add ma501@1");
	plug("target-1");
	PUT("out_distance1_raw", "123");
	bytes = wire();
	CHECK_HAS(bytes, ">01 20 7B 00 00 5A <01 20 7B 00 00 5A >81 10 91 <01 10 7B 00 00 6A");
	CHECK(!strstr(bytes, ">81 32") && !strstr(bytes, ">81 33"));
	CHECK_FILE("out_distance1_raw", "123");
	PUT("out_distance1_raw", "-8388608");
	CHECK_EQ(line_state("1.target"), -8388608);
	CHECK_FILE("out_distance1_raw", "-8388608");
}

/* These check bytes are the true XOR. The AEA111/1's manual misprints two of them. */
TEST(calibration_example_of_the_aea111)
{
	LINE("add aea111-1@1 position=77; add ma501@2");
	plug("address-1");
	PUT("in_distance1_calibrate", "1");
	CHECK_HAS(wire(), ">81 32 B3 <81 32 B3 >81 48 C9 <81 48 C9 >81 33 B2 <81 33 B2");
	CHECK_FILE("in_distance1_raw", "0");
}
