// SPDX-License-Identifier: GPL-2.0-only
/* Devices that go away inside a resume, while tasks are still frozen. */

#include "../lib/ports.h"

static struct stream stream;

/* This really suspends or hibernates. With no swap, hibernation gives up after its snapshot. */
static void sleep_and_wake(const char *state)
{
	if (strcmp(state, "disk")) {
		PUT("/sys/class/rtc/rtc0/wakealarm", "+4");
		PUT("/sys/power/state", state);
	} else {
		CHECK_TEXT(try_put("/sys/power/state", state), "ENODEV");
		CHECK_EQ(logged("Cannot find swap device"), 1);
	}
}

static const struct {
	const char *name;
} states[] = { { "freeze" }, { "disk" } };

TEST_EACH(an_adapter_is_unbound_in_the_resume, states)
{
	add_three();
	attach_port(open_port("ftdi"));
	PUT("sampling_frequency", "20");
	stream_start(&stream, "distance7 distance8", 1);
	stream_next(&stream);
	CHECK_EQ(line_state("9.frozen"), 1);

	sleep_and_wake(row->name);
	CHECK(!select_device("sikonetz3-ttyRIGUSB0"));
	CHECK_EQ(line_state("9.frozen"), 0);
	CHECK_EQ(line_state("latency-ms"), 16);
}

static const struct {
	const char *name, *node;
} victims[] = { { "sikonetz3", "second" }, { "ssi-encoder", "msa510-ssi" } };

TEST_EACH(a_controller_is_unbound_in_the_resume, victims)
{
	PUT(RIG "line1", "add msa111c@7; add msa111c@8");
	LINE("unbind-in-resume=%s", row->node);
	try_plug("tty");
	plug(row->node);
	PUT("sampling_frequency", "20");
	stream_start(&stream, NULL, 1);
	stream_next(&stream);

	sleep_and_wake("freeze");
	CHECK(!select_device(row->node));
}
