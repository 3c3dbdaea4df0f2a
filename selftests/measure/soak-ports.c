// SPDX-License-Identifier: GPL-2.0-only
/* On no kind of serial port does a faulty line cause a wrong position. */

#include "../lib/ports.h"
#include "../lib/soak.h"

/* Faults per 1000 requests. Even the shortest run must meet enough faults, whatever the seed. */
#define PERMILLE	50
/* Fewer transactions for pl011-rs485, which polls for 2 ms in each and so is slow to emulate */
#define SPINNING_SHARE	10000

/* SOAK transactions are shared among the ports, each of which gets some hundreds at least. */
TEST_EACH(bus_on_each_port, ports)
{
	s64 share = soak_length() / PORTS;

	if (!strcmp(row->name, "pl011-rs485") && share > SPINNING_SHARE)
		share = SPINNING_SHARE;
	start_port(row, SOAK_SPEED);
	LINE("line seed=%lld permille=%d", soak_seed() * PORTS + (row - ports), PERMILLE);
	CHECK_EQ(soak(line_state, share, SOAK_SPEED / 1000).wrong, 0);
}
