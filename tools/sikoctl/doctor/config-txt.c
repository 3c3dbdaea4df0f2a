// SPDX-License-Identifier: GPL-2.0-only
/*
 * sikoctl doctor: the lines of a Raspberry Pi's config.txt that describe sensors. The firmware
 * cuts a long line off without a word, and a number that has lost digits gives a wrong scale.
 */

#include "../pi/config-txt.h"
#include "doctor.h"
#include "files.h"

#define TOO_LONG	"the firmware reads only %d characters of a line; " \
			"move the last parameters to a line that starts with dtparam="

static bool starts_with(const char *line, const char *start)
{
	return !strncmp(line, start, strlen(start));
}

void doctor_check_config_txt(void)
{
	const char *path = exists("/boot/firmware/config.txt") ? "/boot/firmware/config.txt" :
								 "/boot/config.txt";
	FILE *file = fopen(path, "r");
	bool ours = false;
	char *line = NULL;
	size_t room = 0;

	if (!file)
		return;

	for (int number = 1; getline(&line, &room, file) > 0; number++) {
		const char *entry = line + strspn(line, " \t");

		/* A dtparam line belongs to the dtoverlay line before it. */
		if (starts_with(entry, "dtoverlay="))
			ours = starts_with(entry, "dtoverlay=siko-");
		else if (!starts_with(entry, "dtparam="))
			continue;

		if (ours && strcspn(line, "\r\n") > CONFIG_TXT_LINE_LIMIT)
			doctor_report("problem", format("%s:%d", path, number),
				      format(TOO_LONG, CONFIG_TXT_LINE_LIMIT));
	}
	free(line);
	fclose(file);
}
