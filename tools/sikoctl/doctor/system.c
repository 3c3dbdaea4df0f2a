// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl doctor: check this machine's serial ports and IIO buffers. */

#include <glob.h>
#include <limits.h>

#include "../../lib/stream/holders.h"
#include "../port/buses.h"
#include "../port/label-warning.h"
#include "doctor.h"
#include "files.h"

#define LDISC_PARENT	"/sys/devices/sikonetz3-"

static void check_described(const char *port, const glob_t *attached)
{
	char path[PATH_MAX];

	if (!realpath(port, path)) {
		doctor_report("problem", port,
			      "a bus is described on this port, which is absent; plug the adapter in");
		return;
	}
	for (size_t i = 0; i < attached->gl_pathc; i++) {
		if (!strcmp(path, tty_path(attached->gl_pathv[i] + strlen(LDISC_PARENT))))
			return;
	}
	doctor_report("problem", port,
		      format("%s@%s'",
			     "its bus is not attached; run 'sikoctl attach', or 'systemctl start sikoctl-attach",
			     strrchr(path, '/') + 1));
}

static void note_labels(const struct bus *bus)
{
	for (u32 i = 0; i < bus->described.count; i++) {
		const struct sikonetz3_ldisc_sensor *sensor = &bus->described.sensors[i];
		const char *warning = label_warning(sensor->label, bus->lines);

		if (warning)
			doctor_report("note", bus->port,
				      format("address %u in " BUSES_FILE ": %s", sensor->address,
					     warning));
	}
}

int doctor_check_ports(void)
{
	struct buses buses = { };
	const char *problem = buses_load(&buses);
	glob_t attached = { };

	glob(LDISC_PARENT "*", 0, NULL, &attached);
	for (size_t i = 0; i < attached.gl_pathc; i++) {
		const char *parent = attached.gl_pathv[i];

		if (!*paths_like(format("%s/iio:device*", parent)))
			doctor_report("problem", tty_path(parent + strlen(LDISC_PARENT)),
				      "it is attached, but no sensor has answered; check power, A and B, and that the sensors started in SIKONETZ3 mode");
	}

	if (problem)
		doctor_report("problem", "buses", problem);
	for (int i = 0; !problem && i < buses.count; i++) {
		check_described(buses.all[i].port, &attached);
		note_labels(&buses.all[i]);
	}

	return attached.gl_pathc + (problem ? 1 : buses.count);
}

void doctor_check_buffer(const char *id)
{
	const char *holders = holders_of(forever, id, HOLDS_THE_DEVICE | HOLDS_A_BUFFER);
	char text[VALUE_SIZE];

	if (holders) {
		doctor_report("note", id,
			      format("the buffer is held by %s; raw and watch still work",
				     holders));
	} else if (read_file(format("/sys/bus/iio/devices/%s/buffer/enable", id), text) &&
		   text[0] == '1') {
		doctor_report("note", id,
			      "the buffer is enabled, by another user's program or one that was killed; to stop it, write 0 to buffer/enable");
	}
}

/*
 * Return whether the UART keeps driving the line after it has sent. The second cell of
 * rs485-rts-delay is that delay.
 */
static bool holds_the_line(const char *uart)
{
	char cells[VALUE_SIZE];

	return read_file(format("%s/rs485-rts-delay", uart), cells) == 8 &&
	       memcmp(cells + 4, "\0\0\0", 4);
}

void doctor_check_rs485(const char *id, struct symptoms symptoms)
{
	const char *uart = format("/sys/bus/iio/devices/%s/../of_node/..", id);
	bool late = symptoms.corrupt_now || (symptoms.all_silent && holds_the_line(uart));

	if (!exists(uart))
		return;

	if (!exists(format("%s/linux,rs485-enabled-at-boot-time", uart))) {
		if (symptoms.all_silent)
			doctor_report("problem", id,
				      "no sensor answers, and RS-485 mode is not set on the UART; unless the transceiver switches by itself, add linux,rs485-enabled-at-boot-time to the UART's node");
	} else if (late || symptoms.corrupt_before) {
		doctor_report(late ? "problem" : "note", id,
			      "the UART may release the line too late: in RS-485 mode it must let go within 126 us of a request, or the reply loses its start; use a transceiver that turns by itself and remove linux,rs485-enabled-at-boot-time and rs485-rts-delay, or give each MSA111C 'sikoctl service TTY set response-delay 40'; see rs485.md");
	}
}
