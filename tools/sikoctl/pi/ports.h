/* SPDX-License-Identifier: GPL-2.0-only */
/* What an overlay needs on a Raspberry Pi: the pins of its port. */
#ifndef SIKOCTL_PI_PORTS_H
#define SIKOCTL_PI_PORTS_H

#include <stdio.h>

/* A UART or an SPI controller on the Pi's header. The numbers are those of GPIOs. */
struct pi_port {
	int board;		/* 4 or 5 */
	const char *name;
	const char *function;	/* of both pins, or NULL if the board's devicetree sets the pins */
	int output;		/* TX, or the clock */
	int input;		/* RX, or MISO */
	int chip_select;	/* or -1 */
};

/* 4 or 5, or 0 for another board. @name is the value of --board, or NULL for this machine. */
int pi_board(const char *name);
/*
 * The port called @name, whose name starts with @kind: "uart" or "spi". NULL if @board is 0.
 * Also NULL, with a warning, if that Pi has no such port.
 */
const struct pi_port *pi_port(int board, const char *kind, const char *name);

/* Print the block of an overlay that defines the pins. Both do nothing if @port is NULL. */
void pi_print_pins(FILE *file, const struct pi_port *port);
/* Print the properties by which the port's node takes those pins. */
void pi_print_pin_properties(FILE *file, const struct pi_port *port);

#endif
