// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <sys/ioctl.h>

#include "../../drivers/sikonetz3/uapi.h"
#include "ports.h"

const struct port ports[PORTS] = {
	{ "pl011", "", 100 },
	/*
	 * This port may start to receive one poll late. A reply delay of 40 (840 us) covers that.
	 */
	{ "pl011-rs485", "set 7 delay=40; set 8 delay=40", 100 },
	{ "am335x-rs485", "", 100 },
	{ "imx-rs485", "", 100 },
	{ "designware-rs485", "", 100 },
	{ "stm32-rs485", "", 100 },
	{ "16550a", "", 100 },
	/* A request waits up to 125 us for the USB, and no driver can see for how long. */
	{ "ftdi", "", 100 + 125 },
	{ "ideal", "", 100 },
};

static const char *tty_name;

int open_port(const char *profile)
{
	int tty;

	tty_name = strcmp(profile, "ftdi") ? "ttyRIG0" : "ttyRIGUSB0";
	LINE("port %s", profile);
	try_plug("tty");
	tty = open(text("/dev/%s", tty_name), O_RDWR | O_NOCTTY);
	CHECK(tty >= 0);

	return tty;
}

int set_port_discipline(int tty, int discipline)
{
	return ioctl(tty, TIOCSETD, &discipline) ? errno : 0;
}

void attach_port(int tty)
{
	int before = logged("sensors found");

	CHECK_EQ(set_port_discipline(tty, SIKONETZ3_DEFAULT_LDISC), 0);
	for (int i = 0; i < 100 && logged("sensors found") == before; i++)
		sleep_ns(100 * MS);
	CHECK(select_device(text("sikonetz3-%s", tty_name)));
}

void start_port(const struct port *port, int speed)
{
	LINE("add msa111c@7 clock=%d; add msa111c@8 clock=%d; %s", speed, speed, port->remedy);
	if (strcmp(port->name, "ftdi")) {
		LINE("port %s", port->name);
		plug("pair-msa111c");
	} else {
		attach_port(open_port(port->name));
	}
}
