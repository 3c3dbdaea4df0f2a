// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl scan: its options, and whether to scan a bus or an encoder. */

#include "../cli/command.h"
#include "scan.h"

static struct scan_options options;

static void add_label(const char *text)
{
	if (options.label_count == ARRAY_SIZE(options.labels))
		errx(EXIT_USAGE, "a bus has only 31 addresses to label");
	options.labels[options.label_count++] = text;
}

static int run_scan(char **args)
{
	if (options.board && !options.overlay)
		errx(EXIT_USAGE, "--board goes with --overlay");

	return is_spidev(args[0]) ? scan_encoder(args[0], &options) : scan_bus(args[0], &options);
}

static const struct command_option scan_options[] = {
	OPTION_JSON(&options.json),
	OPTION_DURATION(&options.seconds),
	{ "overlay", "PORT", "print an overlay for this label or path", .text = &options.overlay },
	{ "board", "NAME", "the overlay is for pi4, pi5 or other", .text = &options.board },
	{ "label", "[ADDRESS=]TEXT", "name an axis, for --overlay or --save", .take = add_label },
	OPTION_TIMEOUT(&options.timeout_ms),
	OPTION_REPLY_GAP(&options.reply_gap_us),
	{ "travel", "DISTANCE", "how far the encoder is moved", .text = &options.travel },
	{ "pitch", "LENGTH", "the travel for a turn of the screw or drum", .text = &options.pitch },
	{ "gear", "A:B", "the encoder turns A times in B of the axis", .text = &options.gear },
	{ "clock", "HZ", "clock an encoder at this rate (250 kHz)",
	  .range = { 20000000, FREQUENCY, 1 }, .rounded_up = &options.clock_hz },
	OPTION_SAVE(&options.save),
	{ }
};

const struct command scan_command = {
	.name = "scan",
	.arguments = "TTY | SPIDEV",
	.summary = "find the sensors on a serial port, or an encoder's frame",
	.details =
		"It only reads, and needs no driver. --save describes the bus in\n"
		"/etc/sikoctl/buses.conf, so that it is attached at each boot and replug.\n"
		"On a spidev it reads frames for 15 s while you move the axis; --travel 100mm\n"
		"or 1rev gives the scale. For a rotary encoder on a screw, a drum or a gear,\n"
		"add --pitch 5mm or --gear 90:1, or both. On a Raspberry Pi, or with --board,\n"
		"--overlay also sets the pins and prints the lines for config.txt.\n",
	.least_arguments = 1,
	.most_arguments = 1,
	.options = scan_options,
	.run = run_scan,
};
