// SPDX-License-Identifier: GPL-2.0-only
/*
 * sikoctl attach: put the driver's line discipline on a serial port. The discipline stays there
 * only while the port is open, so the command keeps running.
 */

#include <poll.h>
#include <stddef.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "../../lib/text/quote.h"
#include "../cli/command.h"
#include "../port/label-warning.h"
#include "../port/port.h"
#include "attach.h"
#include "threshold.h"

static struct {
	int reply_gap_us;
	bool save;
	bool wait;
	bool boot;
} options;

/*
 * A module parameter may give the line discipline another number. If the module is not loaded,
 * asking for the default number, 29, makes the kernel load it.
 */
static int discipline_number(void)
{
	FILE *file = fopen("/sys/module/sikonetz3_ldisc/parameters/ldisc", "r");
	int number;

	if (!file || fscanf(file, "%d", &number) != 1)
		number = SIKONETZ3_DEFAULT_LDISC;
	if (file)
		fclose(file);

	return number;
}

/*
 * A program that has the port open could change its discipline, and so end the bus.
 * Shut other users out, and then hang up on every descriptor that is already open.
 */
static struct port take_port(struct port first)
{
	struct port port;

	/* Without the privilege for these calls, set_discipline() fails too, and says why. */
	if (ioctl(first.fd, TIOCEXCL) || ioctl(first.fd, TIOCVHANGUP))
		return first;

	/* The first descriptor is closed last, as a port that nobody has open forgets TIOCEXCL. */
	flock(first.fd, LOCK_UN);
	port = port_open(first.path);
	close(first.fd);

	return port;
}

/* Return the discipline's number. */
static int set_discipline(struct port port)
{
	const char *problem;
	int number;

	/* The first try may only load the module. The second try then reads the module's number. */
	for (int tries = 0; tries < 2; tries++) {
		number = discipline_number();
		if (!ioctl(port.fd, TIOCSETD, &number))
			return number;
	}
	problem = errno == EPERM ? "that needs root" :
		  errno == ERANGE ? "the port cannot do 19200 baud" :
		  errno == EINVAL ? "the module sikonetz3-ldisc is not loaded" : strerror(errno);
	ioctl(port.fd, TIOCNXCL);
	errx(EXIT_FAILED, "cannot attach to %s: %s", port.path, problem);
}

/*
 * Return at a signal. Exit if the port goes away, or if another program changes its line
 * discipline. The kernel does not announce such a change, so check every 250 ms.
 */
static void hold_bus(struct port port, int discipline)
{
	const char *advice = options.wait || options.boot ? "" : "; --wait would attach it again";
	struct pollfd hangup = { port.fd };
	int present;

	while (!interrupted) {
		if (poll(&hangup, 1, 250) > 0)
			errx(EXIT_FAILED, "%s has gone away%s", port.path, advice);
		if (!ioctl(port.fd, TIOCGETD, &present) && present != discipline)
			errx(EXIT_FAILED, "another program has changed the line discipline of %s%s",
			     port.path, advice);
	}
}

/* Tell systemd that the bus is ready, as sd_notify(3) does, without depending on libsystemd. */
static void notify_ready(void)
{
	struct sockaddr_un address = { AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	int fd;

	if (!path || strlen(path) >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, strlen(path));
	if (*path == '@')
		address.sun_path[0] = 0;

	fd = socket(AF_UNIX, SOCK_DGRAM, 0);
	if (sendto(fd, "READY=1", strlen("READY=1"), 0, (struct sockaddr *)&address,
		   offsetof(struct sockaddr_un, sun_path) + strlen(path)) < 0)
		warn("cannot notify systemd");
	close(fd);
}

static int send_description(struct port port, const struct bus *bus)
{
	if (bus->reply_gap_us && ioctl(port.fd, SIKONETZ3_IOC_SET_REPLY_GAP, &bus->reply_gap_us)) {
		warn("the driver takes no reply gap; it may be older than sikoctl");
		return EXIT_FAILED;
	}
	if (!bus->described.count || !ioctl(port.fd, SIKONETZ3_IOC_DESCRIBE, &bus->described))
		return EXIT_OK;

	if (errno == EINVAL) {
		warnx("the driver refused the description; the kernel log says why");
		return EXIT_USAGE;
	}
	warn("cannot describe the sensors");

	return EXIT_FAILED;
}

static void warn_of_stored_labels(const struct bus *bus)
{
	for (u32 i = 0; i < bus->described.count; i++)
		warn_of_label(bus->described.sensors[i].label, bus->lines);
}

/*
 * If @bus describes no sensors, look for a bus that is stored for @path. With --wait, the port may
 * have been absent at the start, when its stored bus could not be recognised.
 */
static const struct bus *or_stored(const struct bus *bus, const char *path)
{
	static struct buses buses;
	struct bus *stored;

	if (bus->described.count || buses_load(&buses))
		return bus;
	stored = buses_find(&buses, path);
	if (!stored)
		return bus;

	warn_of_stored_labels(stored);
	if (bus->reply_gap_us)
		stored->reply_gap_us = bus->reply_gap_us;

	return stored;
}

int attach_once(const struct bus *bus, const char *path)
{
	struct port port = port_open(path);
	int ordinary = 0, discipline, status;

	if (options.wait)
		bus = or_stored(bus, path);
	/* Check while the port is open, when no other adapter can take over its tty number. */
	if (bus->lines || options.wait)
		check_port_name(bus->port);

	catch_interrupts(NULL);
	port = take_port(port);
	lower_receive_threshold(port.fd);
	discipline = set_discipline(port);
	status = send_description(port, bus);
	if (!status) {
		printf("attached to %s%s\n", port.path, options.boot ? "" : "; Ctrl-C detaches");
		fflush(stdout);
		notify_ready();
		hold_bus(port, discipline);
	}

	/* Detach before the port closes, so that the driver can still release frozen sensors. */
	ioctl(port.fd, TIOCSETD, &ordinary);

	return status;
}

static void take_description(struct bus *bus, char **texts)
{
	const char *problem;

	if (options.reply_gap_us)
		bus->reply_gap_us = options.reply_gap_us;
	if (!*texts) {
		warn_of_stored_labels(bus);
		return;
	}

	bus->described = (struct sikonetz3_ldisc_bus){ };
	for (; *texts; texts++) {
		problem = parse_sensor(*texts, &bus->described);
		if (problem)
			errx(EXIT_USAGE, "'%s': %s", printable(forever, *texts), problem);
		warn_of_label(bus->described.sensors[bus->described.count - 1].label, *texts);
	}
}

static int save_bus(char **args)
{
	struct buses buses;
	struct bus *bus;

	if (!args[0] || options.wait || options.boot)
		errx(EXIT_USAGE, "--save needs a port, and attaches nothing");
	bus = buses_edit(&buses, args[0]);
	take_description(bus, args + 1);
	if (!bus->described.count)
		errx(EXIT_USAGE, "describe the sensors, or let 'sikoctl scan --save' find them");
	buses_store(&buses, bus);

	return EXIT_OK;
}

static int attach_all(void)
{
	struct buses buses;
	const char *problem = buses_load(&buses);

	if (problem)
		errx(EXIT_USAGE, "%s", problem);
	if (!buses.count)
		errx(EXIT_USAGE, "name a port, or store a bus with 'sikoctl scan TTY --save'");
	for (int i = 0; i < buses.count; i++)
		take_description(&buses.all[i], (char *[]){ NULL });
	options.wait = true;

	return keep_attached(&buses);
}

static int run_attach(char **args)
{
	const struct bus *stored = NULL;
	struct buses buses = { };
	const char *problem;
	struct bus bus;

	if (options.save)
		return save_bus(args);
	if (!args[0])
		return attach_all();

	problem = args[1] ? NULL : buses_load(&buses);
	if (problem && options.boot)
		errx(EXIT_USAGE, "%s", problem);
	if (problem)
		warnx("%s; the bus is searched instead", problem);

	stored = buses_find(&buses, args[0]);
	if (options.boot && !stored && !args[1]) {
		printf("%s has no bus in " BUSES_FILE "\n", args[0]);
		notify_ready();
		return EXIT_OK;
	}

	bus = stored ? *stored : (struct bus){ .port = args[0] };
	take_description(&bus, args + 1);
	problem = check_labels(&bus.described);
	if (problem)
		warnx("%s, so its settings cannot be saved", problem);
	if (options.wait)
		return keep_attached(&(struct buses){ .all = &bus, .count = 1 });

	return attach_once(&bus, args[0]);
}

static const struct command_option attach_options[] = {
	OPTION_REPLY_GAP(&options.reply_gap_us),
	OPTION_SAVE(&options.save),
	{ "wait", NULL, "wait for the port, also after a replug", .flag = &options.wait },
	OPTION_BOOT(&options.boot),
	{ }
};

const struct command attach_command = {
	.name = "attach",
	.arguments = "[TTY [ADDRESS=MODEL[,KEY=VALUE]...]...]",
	.summary = "run the driver on a serial port until interrupted",
	.details =
		"Without a description it takes the stored one, or the driver scans the bus.\n"
		"Without TTY it runs every stored bus, and waits for each. --save stores the\n"
		"description and attaches nothing. The keys are label, scale (0.01mm), steps\n"
		"(counts in a revolution), check-status and calibration-required.\n"
		"Example: sikoctl attach /dev/ttyUSB0 7=msa510-1,label=fence 8=ma501,scale=0.1mm\n",
	.most_arguments = 32,
	.options = attach_options,
	.run = run_attach,
};
