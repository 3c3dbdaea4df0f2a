// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl: running the command that the command line names. */

#include "cli/command-line.h"
#include "cli/output.h"

/* In the order of the help */
static const struct command * const commands[] = {
	&list_command, &get_command, &set_command, &calibrate_command, &uncalibrate_command,
	&trim_command, &correct_command, &watch_command, &record_command, &recipe_command,
	&save_command, &restore_command, &scan_command, &survey_command, &attach_command,
	&service_command, &doctor_command, NULL,
};

int main(int argc, char **argv)
{
	char **args;
	const struct command *command = read_command_line(commands, argc, argv, &args);
	int status;

	output_begin();
	status = command->run(args);
	output_end();

	return status;
}
