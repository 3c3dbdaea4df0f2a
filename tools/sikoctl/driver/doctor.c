// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl doctor: follow the chain from the devicetree to a position, and say where it breaks. */

#include "../../lib/text/quote.h"
#include "doctor.h"
#include "faults.h"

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

static bool has_counted(const struct axis *axis, const char *counter, const char *advice)
{
	char value[VALUE_SIZE];

	if (axis_read(axis, counter, value) || !atoll(value))
		return false;
	doctor_report("note", axis->label,
		      format("%s is %s; if it grows, %s", counter, value, advice));

	return true;
}

static void check_axis(const struct axis *axis, struct symptoms *symptoms)
{
	struct scale scale;
	s64 counts;
	const char *fault = axis_read_position(axis, &counts, &scale);

	symptoms->all_silent &= fault && !strcmp(fault, position_faults[POSITION_NO_REPLY].name);
	symptoms->corrupt_now |= fault && !strcmp(fault, "corrupt");
	if (fault) {
		doctor_report("problem", axis->label,
			      format("%s: %s", fault, explain_fault(fault)));
		/* The file may tell why. */
		if (!options.uri && !strcmp(fault, UNCALIBRATED))
			doctor_check_settings(axis);
		return;
	}

	if (options.uri || !doctor_check_settings(axis))
		doctor_report("ok", axis->label,
			      format("%s reads %s", axis->model,
				     format_counts(forever, scale, counts)));
	if (!scale.step)
		doctor_report("note", axis->label,
			      "it has no scale; describe one to get real units");
	if (axis_warns(axis))
		doctor_report("note", axis->label, WARNING_ADVICE);
	else
		has_counted(axis, "warning_count", "see the encoder's manual");
	has_counted(axis, "timeout_count", "check the wiring");
	symptoms->corrupt_before |= has_counted(axis, "corrupt_count", "check the wiring");
	has_counted(axis, "jump_count", "check the wiring");
}

static void check_axes(struct axes axes)
{
	struct symptoms symptoms = { .all_silent = true };

	for (int i = 0; i < axes.count; i++) {
		const struct axis *axis = axes.all[i];

		check_axis(axis, &symptoms);
		if (i + 1 < axes.count && axes.all[i + 1]->device == axis->device)
			continue;

		if (!options.uri && axis->address)
			doctor_check_rs485(axis->device->id, symptoms);
		if (!options.uri)
			doctor_check_buffer(axis->device->id);
		symptoms = (struct symptoms){ .all_silent = true };
	}
}

int command_doctor(char **args)
{
	struct axes axes = axes_discover();
	int described = 0;

	if (!options.uri) {
		described = doctor_check_devicetree() + doctor_check_ports();
		doctor_check_file();
	}
	for (const char * const *id = devices_gone(); *id; id++)
		doctor_report("problem", *id, "it, or a part of it, has gone away");
	check_axes(axes);

	if (options.uri) {
		doctor_report(axes.count ? "note" : "problem", options.uri,
			      axes.count ? IIOD_IS_STATIC : "there is no axis; " IIOD_IS_STATIC);
		doctor_report("note", options.uri,
			      "its settings file and its ports are checked only by 'sikoctl doctor' there");
	} else if (!axes.count && !described) {
		doctor_report("problem", "devicetree",
			      "no node describes a sensor; on a board, apply an overlay from 'sikoctl scan TTY --overlay UART'; with a USB adapter, run 'sikoctl scan TTY --save'");
	} else if (!axes.count && !problems) {
		doctor_report("problem", "driver", "it is bound but shows no axis yet; try again");
	}
	if (options.json)
		puts("\n]");

	return problems ? EXIT_FAULTS : EXIT_OK;
}
