// SPDX-License-Identifier: GPL-2.0-only
/* The ports of a Raspberry Pi 4 and 5. They are those that siko-bus and siko-ssi can name. */

#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "ports.h"

#define BOARD_COMPATIBLE	"/sys/firmware/devicetree/base/compatible"

static const struct pi_port ports[] = {
	{ 4, "uart0", "alt0", 14, 15, -1 },
	{ 4, "uart2", "alt4", 0, 1, -1 },
	{ 4, "uart3", "alt4", 4, 5, -1 },
	{ 4, "uart4", "alt4", 8, 9, -1 },
	{ 4, "uart5", "alt4", 12, 13, -1 },
	{ 4, "spi0", NULL, 11, 9, -1 },
	{ 4, "spi4", "alt3", 7, 5, 4 },
	{ 4, "spi5", "alt3", 15, 13, 12 },
	{ 4, "spi6", "alt3", 21, 19, 18 },

	{ 5, "uart0", "uart0", 14, 15, -1 },
	{ 5, "uart2", "uart2", 4, 5, -1 },
	{ 5, "uart3", "uart3", 8, 9, -1 },
	{ 5, "uart4", "uart4", 12, 13, -1 },
	{ 5, "spi0", NULL, 11, 9, -1 },
	{ 5, "spi1", "spi1", 21, 19, 18 },
	{ 5, "spi3", "spi3", 7, 5, 4 },
	{ 5, "spi5", "spi5", 15, 13, 12 },
};

static int this_board(void)
{
	FILE *file = fopen(BOARD_COMPATIBLE, "r");
	char *compatible = NULL;
	size_t room = 0;
	int board = 0;

	if (!file)
		return 0;

	while (getdelim(&compatible, &room, 0, file) > 0) {
		if (!strcmp(compatible, "brcm,bcm2711"))
			board = 4;
		if (!strcmp(compatible, "brcm,bcm2712"))
			board = 5;
	}
	free(compatible);
	fclose(file);

	return board;
}

int pi_board(const char *name)
{
	if (!name)
		return this_board();
	if (!strcmp(name, "pi4"))
		return 4;
	if (!strcmp(name, "pi5"))
		return 5;
	if (strcmp(name, "other"))
		errx(EXIT_USAGE, "--board takes pi4, pi5 or other, not '%s'",
		     printable(forever, name));

	return 0;
}

const struct pi_port *pi_port(int board, const char *kind, const char *name)
{
	const char *known = "";

	if (!board)
		return NULL;

	for (const struct pi_port *port = ports; port < ports + ARRAY_SIZE(ports); port++) {
		if (port->board != board || strncmp(port->name, kind, strlen(kind)))
			continue;
		if (!strcmp(port->name, name))
			return port;
		known = format("%s%s%s", known, *known ? ", " : "", port->name);
	}
	warnx("the overlay sets no pins; on a Raspberry Pi %d, sikoctl knows the pins of %s", board,
	      known);

	return NULL;
}

static void print_pin(FILE *file, const char *role, int gpio, const char *function,
		      const char *bias)
{
	fprintf(file, "\t\tpin-%s {\n\t\t\tpins = \"gpio%d\";\n", role, gpio);
	fprintf(file, "\t\t\tfunction = \"%s\";\n\t\t\t%s;\n\t\t};\n", function, bias);
}

void pi_print_pins(FILE *file, const struct pi_port *port)
{
	if (!port || !port->function)
		return;

	fprintf(file, "&gpio {\n\tsiko_%s_pins: siko-%s-pins {\n", port->name, port->name);
	print_pin(file, "output", port->output, port->function, "bias-disable");
	/* Both lines idle high, also while a transceiver does not drive its output. */
	print_pin(file, "input", port->input, port->function, "bias-pull-up");
	fputs("\t};\n};\n\n", file);
}

void pi_print_pin_properties(FILE *file, const struct pi_port *port)
{
	if (!port || !port->function)
		return;

	fprintf(file, "\tpinctrl-names = \"default\";\n\tpinctrl-0 = <&siko_%s_pins>;\n",
		port->name);
	if (port->chip_select >= 0)
		fprintf(file, "\tcs-gpios = <&gpio %d 1>;\n", port->chip_select);
}
