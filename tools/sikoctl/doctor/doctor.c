// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl doctor: follow the chain from the devicetree to a position, and say where it breaks. */

#include "../../lib/axis/attribute.h"
#include "../../lib/axis/encoder.h"
#include "../../lib/axis/faults.h"
#include "../../lib/axis/remote.h"
#include "../../lib/settings/wrap.h"
#include "../../lib/text/quote.h"
#include "doctor.h"

static struct {
	struct board_options board;
	bool json;
} options;

static int findings, problems;

void doctor_report(const char *level, const char *subject, const char *text)
{
	if (options.json)
		printf("%s\n  {\"level\": \"%s\", \"subject\": %s, \"text\": %s}",
		       findings ? "," : "[", level, quote_json(forever, subject),
		       quote_json(forever, text));
	else
		printf("%-8s%s: %s\n", level, printable(forever, subject),
		       printable(forever, text));
	findings++;
	problems += !strcmp(level, "problem");
}

static bool has_counted(const struct siko_axis *axis, const char *counter, const char *advice)
{
	s64 count = attribute_integer(axis, counter);

	if (count)
		doctor_report("note", axis->label,
			      format("%s is %lld; if it grows, %s", counter, count, advice));

	return count;
}

static const char *advice_for(const struct siko_axis *axis, const char *fault)
{
	if (strcmp(fault, FAULT_UNCALIBRATED) || !counts_turns(axis))
		return siko_fault_advice(fault);

	return attribute_integer(axis, NAME_SPEED_LIMIT) ? TURNS_ARE_UNKNOWN :
	       TURNS_ARE_UNKNOWN "; before that, set its speed_limit with --save";
}

static void check_axis(const struct siko_axis *axis, struct symptoms *symptoms)
{
	struct siko_reading reading;
	enum position_fault fault;
	const char *warning;

	fault = reading_take(axis, &reading) ? fault_named(reading.fault) : POSITION_OK;
	symptoms->all_silent &= fault == POSITION_NO_REPLY;
	symptoms->corrupt_now |= fault == POSITION_CORRUPT;
	if (reading.fault) {
		doctor_report("problem", axis->label,
			      format("%s: %s", reading.fault, advice_for(axis, reading.fault)));
		/* The settings file may tell why the axis has no calibration. */
		if (!options.board.uri && fault == POSITION_UNCALIBRATED)
			doctor_check_settings(axis);
		return;
	}

	if (options.board.uri || !doctor_check_settings(axis))
		doctor_report("ok", axis->label,
			      format("%s reads %s", axis->model,
				     format_counts(forever, reading.scale, reading.counts)));
	warning = wrap_warning(forever, axis);
	if (warning)
		doctor_report("note", axis->label, warning);
	if (!reading.scale.step)
		doctor_report("note", axis->label,
			      "it has no scale; describe one to get real units");
	if (reading.warns)
		doctor_report("note", axis->label, WARNING_ADVICE);
	else
		has_counted(axis, "warning_count", "see the encoder's manual");
	has_counted(axis, "timeout_count", "check the wiring");
	symptoms->corrupt_before |= has_counted(axis, "corrupt_count", "check the wiring");
	has_counted(axis, "jump_count", "check the wiring");
}

static void check_axes(struct siko_axis **axes, int count)
{
	struct symptoms symptoms = { .all_silent = true };

	for (int i = 0; i < count; i++) {
		const struct siko_axis *axis = axes[i];

		check_axis(axis, &symptoms);
		doctor_check_cable(axis);
		if (i + 1 < count && same_device(axes[i + 1], axis))
			continue;

		if (!options.board.uri && axis->address)
			doctor_check_rs485(axis->device.id, symptoms);
		if (!options.board.uri)
			doctor_check_buffer(axis->device.id);
		symptoms = (struct symptoms){ .all_silent = true };
	}
}

static int run_doctor(char **args)
{
	struct siko_context *context = board_open(&options.board);
	int count = board_check(context, siko_list(context, NULL, 0)), described = 0;

	if (!options.board.uri) {
		doctor_check_config_txt();
		described = doctor_check_devicetree() + doctor_check_ports();
		doctor_check_file(context);
	}
	for (int i = 0; i < context->gone_count; i++)
		doctor_report("problem", context->gone[i], "it, or a part of it, has gone away");
	check_axes(context->axes, count);
	if (!options.board.uri)
		doctor_check_recipes(context);

	if (options.board.uri) {
		doctor_report(count ? "note" : "problem", options.board.uri,
			      count ? IIOD_IS_STATIC : "there is no axis; " IIOD_IS_STATIC);
		doctor_report("note", options.board.uri,
			      "its settings file and its ports are checked only by 'sikoctl doctor' there");
	} else if (!count && !described) {
		doctor_report("problem", "devicetree",
			      "no node describes a sensor; on a Raspberry Pi, check the dtoverlay lines in config.txt and reboot; on another board, apply an overlay from 'sikoctl scan TTY --overlay UART'; with a USB adapter, run 'sikoctl scan TTY --save'");
	} else if (!count && !problems) {
		doctor_report("problem", "driver", "it is bound but shows no axis yet; try again");
	}
	if (options.json)
		puts("\n]");

	return problems ? EXIT_FAULTS : EXIT_OK;
}

static const struct command_option doctor_options[] = {
	OPTION_URI(&options.board),
	OPTION_JSON(&options.json),
	{ }
};

const struct command doctor_command = {
	.name = "doctor",
	.arguments = "",
	.summary = "say why there is no data, and what to do",
	.details = "It only reads. It also checks the settings file and the recipes.\n",
	.options = doctor_options,
	.run = run_doctor,
};
