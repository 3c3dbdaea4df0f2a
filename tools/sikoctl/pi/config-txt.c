// SPDX-License-Identifier: GPL-2.0-only
/* Writing lines for config.txt that the firmware reads whole. */

#include "../cli/support.h"
#include "config-txt.h"

/* Early firmware read only this much of a line, and it also suits a terminal. */
#define USUAL_WIDTH	78
#define CONTINUATION	"dtparam="

void config_txt_overlay(struct config_txt *config, const char *overlay, const char *port)
{
	const char *line = format("dtoverlay=%s,%s", overlay, port);

	config->lines = config->lines ? format("%s\n%s", config->lines, line) : line;
	config->column = strlen(line);
}

/* A comma, a space or a line break would end the value. The firmware decodes \xNN. */
static const char *escaped(const char *value)
{
	static const char plain[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
	const char *text = "";

	for (; *value; value++)
		text = format(strchr(plain, *value) ? "%s%c" : "%s\\x%02x", text, (u8)*value);

	return text;
}

void config_txt_parameter(struct config_txt *config, const char *name, const char *value)
{
	const char *parameter = value ? format("%s=%s", name, escaped(value)) : name;

	if (config->column + strlen(",") + strlen(parameter) <= USUAL_WIDTH) {
		config->lines = format("%s,%s", config->lines, parameter);
		config->column += strlen(",") + strlen(parameter);
		return;
	}

	config->lines = format("%s\n" CONTINUATION "%s", config->lines, parameter);
	config->column = strlen(CONTINUATION) + strlen(parameter);
	config->too_long |= config->column > CONFIG_TXT_LINE_LIMIT;
}

void config_txt_show(const struct config_txt *config, const struct pi_port *port)
{
	bool uart = !strncmp(port->name, "uart", strlen("uart"));

	/* On a terminal, the overlay comes first. */
	fflush(stdout);
	warnx("on a Raspberry Pi %d, %s has %s on GPIO%d and %s on GPIO%d", port->board, port->name,
	      uart ? "TX" : "its clock", port->output, uart ? "RX" : "its data", port->input);
	if (port->board == 4 && !strcmp(port->name, "uart0"))
		warnx("Bluetooth has that UART until config.txt has dtoverlay=disable-bt");

	if (config->too_long)
		warnx("a label is too long for config.txt; shorten it, or compile the overlay");
	else
		warnx("in place of compiling the overlay, you can add this to config.txt:\n%s",
		      config->lines);
}
