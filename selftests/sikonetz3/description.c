// SPDX-License-Identifier: GPL-2.0-only
/* What a devicetree's sensor nodes turn into, and what happens to bad ones. */

#include "../lib/rig.h"

TEST(one_device_with_a_channel_for_each_sensor)
{
	add_three();
	plug("three");
	CHECK_FILE("name", "sikonetz3");
	CHECK_FILE("in_distance7_label", "saw-fence");
	CHECK_FILE("in_distance9_label", "press");
	CHECK_FILE("in_distance8_raw", "8000");
	CHECK_FILE("scan_elements/in_distance7_index", "0");
	CHECK_FILE("scan_elements/in_distance9_index", "2");
	CHECK_FILE("scan_elements/in_distance9_type", "le:s32/32>>0");
	CHECK_FILE("sampling_frequency", "100.000000");
	CHECK_FILE("sampling_frequency_available", "[0.001000 0.000001 207.749039]");
}

TEST(angles_and_speeds_of_rotation)
{
	LINE("add ma501@7 position=900");
	plug("ma501-angle");
	CHECK_FILE("in_angl7_label", "sensor7");
	CHECK_FILE("in_angl7_raw", "900");
	CHECK_FILE("in_angl7_scale", "0.001745329251994329");
	CHECK_FILE("out_angl7_scale", "0.001745329251994329");

	PUT(RIG "plug", "none");
	LINE("remove 7; add ma10-4-speed@7 position=3000");
	plug("ma10-rpm");
	CHECK_FILE("in_anglvel7_raw", "3000");
	CHECK_FILE("in_anglvel7_scale", "0.104719755119659774");
}

/*
 * Without its steps, an MSAC501 is a distance, as it is when described as a siko,sikonetz3-node.
 * Programs rely on that channel's name.
 */
TEST(an_msac501_is_an_angle_only_with_its_steps)
{
	LINE("add msac501@7 position=900");
	plug("msac501-unscaled");
	CHECK_FILE("in_distance7_raw", "900");
	CHECK_FILE("in_distance7_scale", "ENOENT");
}

static const struct {
	const char *name, *message;
} bad_nodes[] = {
	{ "bad-address-0", "sensor@0 ignored: the address is outside 1..31" },
	{ "bad-address-32", "sensor@20 ignored: the address is outside 1..31" },
	{ "odd-repeated", "ignored: the address is already in use" },
	{ "bad-compatible", "sensor@3 ignored: unknown compatible" },
	{ "bad-variant", "sensor@3 ignored: unknown siko,variant" },
	{ "bad-fixed-scale", "sensor@3 ignored: this model's resolution is fixed" },
	{ "bad-two-scales", "sensor@3 ignored: a resolution and steps per revolution exclude" },
	{ "bad-check-status", "sensor@3 ignored: only an AEA111/1 has its status checked" },
	{ "bad-scale-kind", "sensor@3 ignored: siko,resolution-nanometers is not for this model" },
	{ "bad-long-scale", "sensor@3 ignored: siko,resolution-nanometers must be 1..2147483647" },
	{ "bad-required-value", "sensor@3 ignored: calibration-required takes no value" },
	{ "bad-status-value", "sensor@3 ignored: siko,check-status takes no value" },
};

TEST_EACH(a_bad_node_gets_one_log_line, bad_nodes)
{
	LINE("add msa510-1@7 position=515");
	plug(row->name);
	CHECK_EQ(logged(row->message), 1);
	CHECK_EQ(logged("sikonetz3 serial"), 1);
	CHECK_FILE("in_distance7_raw", "515");
	CHECK_FILE("in_distance3_raw", "ENOENT");
}

TEST(a_misspelt_property_is_named)
{
	LINE("add aea111-1@7 position=515");
	plug("bad-sensor-property");
	CHECK_EQ(logged("the property siko,check_status is unknown"), 1);
	CHECK_EQ(logged("is unknown"), 1);
	CHECK_FILE("in_distance7_raw", "515");
}

TEST(a_consumer_in_the_kernel_gets_an_angles_scale)
{
	plug("consumed-bus");
	try_plug("bus-consumer");
	/* IIO_VAL_FRACTIONAL_LOG2, and 2 pi / 3600 in units of 2^-40 */
	CHECK_FILE("/sys/devices/platform/bus-consumer/scale", "11 1919009807 40");
}

TEST(a_bad_bus_node_fails_the_probe)
{
	CHECK(!try_plug("bad-timeout"));
	CHECK_EQ(logged("siko,reply-timeout-ms must be 30..1000"), 1);
	PUT(RIG "plug", "none");
	CHECK(!try_plug("odd-empty"));
	CHECK_EQ(logged("no usable sensor node"), 1);
}

TEST(time_out_and_broadcast_gap)
{
	struct stream stream;

	LINE("add msa111c@7 position=515; add msa111c@8");
	plug("patient");
	LINE("fault late=150");
	CHECK_FILE("in_distance7_raw", "515");
	CHECK_FILE("in_distance7_timeout_count", "0");

	/* A sensor that misses the freeze shows how much later it was asked. */
	LINE("set 7 clock=1000000; fault deaf on=0x4f");
	stream_start(&stream, NULL, 1);
	stream_next(&stream);
	CHECK_RANGE(clock_error(stream.values[0], stream.timestamp, 1000000), 6500, 8000);
}

TEST(the_supply_is_on_while_bound)
{
	LINE("add msa111c@7");
	try_plug("supply");
	CHECK_EQ(encoder_state("supply"), 0);
	plug("supplied");
	CHECK_EQ(encoder_state("supply"), 1);
	PUT(RIG "plug", "none");
	CHECK_EQ(encoder_state("supply"), 0);
}

TEST(a_sensor_that_is_absent_at_boot_starts_later)
{
	plug("msa510");
	CHECK_FILE("in_distance7_fault", "no-reply");
	CHECK_FILE("in_distance7_raw", "ETIMEDOUT");
	CHECK_FILE("in_distance7_scale", "ETIMEDOUT");
	LINE("add msa510-1@7 position=515");
	CHECK_FILE("in_distance7_raw", "515");
	CHECK_FILE("in_distance7_fault", "none");
}

TEST(a_refused_resolution_is_never_guessed)
{
	LINE("add msa510-1@7 position=515 refuse=0x1e");
	plug("msa510");
	CHECK_FILE("in_distance7_scale", "EIO");
	CHECK_FILE("in_distance7_raw", "515");

	PUT(RIG "plug", "none");
	plug("msa510-fallback");
	CHECK_FILE("in_distance7_scale", "0.000100000");
	LINE("set 7 refuse=0");
	CHECK_FILE("in_distance7_scale", "0.000010000");
	LINE("set 7 resolution=8");
	CHECK_FILE("in_distance7_scale", "EIO");
}
