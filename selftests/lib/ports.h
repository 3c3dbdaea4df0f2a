/* SPDX-License-Identifier: GPL-2.0-only */
/* The rig's serial ports, by profile. */
#ifndef PORTS_H
#define PORTS_H

#include "rig.h"

struct port {
	const char *name;
	/* Extra LINE() commands, for settings that a user of this port must make; or "" */
	const char *remedy;
	/* The largest allowed difference between a timestamp and the true latch */
	int tolerance_us;
};

#define PORTS	9
extern const struct port ports[PORTS];

/* Plug in a serial port with that profile and no bus driver, and open its tty. */
int open_port(const char *profile);
/* Return 0 or an errno. */
int set_port_discipline(int tty, int discipline);
/* Attach the line discipline, wait until it has found the sensors, and select their device. */
void attach_port(int tty);
/*
 * Plug in @port, with MSA111Cs at the addresses 7 and 8 that move at "clock=@speed". A UART uses
 * serdev, and the USB adapter uses the line discipline.
 */
void start_port(const struct port *port, int speed);

#endif
