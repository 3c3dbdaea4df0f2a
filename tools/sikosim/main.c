// SPDX-License-Identifier: GPL-2.0-only
/* sikosim: emulate SIKO devices on a pty or a serial port. */

#include <err.h>
#include <fcntl.h>
#include <getopt.h>
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../common/clock.h"
#include "../common/serial.h"
#include "bus.h"
#include "eeprom.h"
#include "service.h"

#define BUS_BAUD	19200

static const char usage[] =
"Usage: sikosim (--pty LINK | --port TTY) [OPTION]... DEVICE...\n"
"Emulate SIKO devices on a SIKONETZ3 bus, or one in its service mode.\n"
"\n"
"  --pty LINK       make a pseudo-terminal, and LINK a symbolic link to it\n"
"  --port TTY       serve a serial port\n"
"  --service        speak the ASCII service protocol\n"
"  --boot-ms MS     with --service, stay deaf this long (MSA111C: 10000)\n"
"  --echo           return the master's own bytes, as some transceivers do\n"
"  --control FIFO   take commands from FIFO, which is made if need be\n"
"  --log            print what passes over the line\n"
"  --help, --version\n"
"\n"
"DEVICE is MODEL[@ADDRESS][,KEY=VALUE]...[,eeprom=FILE]\n"
"  MODEL   msa510-1 msa111c aea111-1 ma501 ma10-4-incremental ma10-4-ssi\n"
"          ma10-4-speed ma10-4-pieces msa501 msac501 other\n"
"  KEY     position, speed (counts a second), span (counts between turns),\n"
"          and those in sikosim(1)\n"
"  FILE    keeps the device's settings from one run to the next\n"
"\n"
"Example: sikosim --pty /tmp/bus msa510-1@7,speed=500,span=20000 msa111c@8\n";

static struct {
	const char *link;
	const char *port;
	const char *control;
	bool service;
	bool log;
	s64 boot_ms;
} options = { .boot_ms = -1 };

static struct sim_bus bus;
static struct sim_service service;
static volatile sig_atomic_t stopping;

/* Each device's EEPROM file, and the cells that were last written to it */
static struct {
	char *path;
	s32 cells[SIM_CELLS];
} eeproms[SIM_MAX_DEVICES];

static void stop(int signal)
{
	stopping = 1;
}

static void add_device(const char *description)
{
	char *line, *path;
	const char *problem;

	if (asprintf(&line, "add %s", description) < 0)
		err(1, "out of memory");

	path = strstr(line, ",eeprom=");
	if (path)
		*path = 0;
	problem = sim_bus_control(&bus, line, now_ns());
	if (problem)
		errx(2, "%s: %s", description, problem);

	if (path) {
		int i = bus.device_count - 1;

		eeproms[i].path = strdup(path + strlen(",eeprom="));
		sim_eeprom_load(&bus.devices[i], eeproms[i].path);
		bus.devices[i].memory = i + 1;
	}
	free(line);
}

static void save_eeproms(void)
{
	struct sim_device *device;

	for (device = bus.devices; device < bus.devices + bus.device_count; device++) {
		int i = device->memory - 1;

		if (i >= 0 && memcmp(eeproms[i].cells, device->cells, sizeof(device->cells))) {
			sim_eeprom_save(device, eeproms[i].path);
			memcpy(eeproms[i].cells, device->cells, sizeof(device->cells));
		}
	}
}

static int wanted_baud(void)
{
	return options.service ? service.device->cells[CELL_BAUD] : BUS_BAUD;
}

static int open_line(void)
{
	int fd = options.port ? open(options.port, O_RDWR | O_NOCTTY | O_NONBLOCK) :
				posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct stat old;

	if (fd < 0)
		err(1, "%s", options.port ?: "cannot make a pty");
	errno = -serial_configure(fd, wanted_baud());
	if (errno)
		err(1, "%s: cannot set %d baud", options.port ?: "pty", wanted_baud());
	if (options.port)
		return fd;

	/* Keep the pty's other end open, so that the pty survives when a program closes it. */
	if (unlockpt(fd) || open(ptsname(fd), O_RDWR | O_NOCTTY) < 0)
		err(1, "cannot open the pty");
	if (!lstat(options.link, &old) && S_ISLNK(old.st_mode))
		unlink(options.link);
	if (symlink(ptsname(fd), options.link))
		err(1, "%s", options.link);

	return fd;
}

static int open_control(void)
{
	struct stat file;
	int fd;

	if (!options.control)
		return -1;

	if (mkfifo(options.control, 0600) && errno != EEXIST)
		err(1, "%s", options.control);
	/* Open the FIFO for writing too, so that it gives no end of file after each command. */
	fd = open(options.control, O_RDWR | O_NONBLOCK);
	if (fd < 0 || fstat(fd, &file))
		err(1, "%s", options.control);
	if (!S_ISFIFO(file.st_mode))
		errx(1, "%s is no FIFO", options.control);

	return fd;
}

static void obey_control(int fd)
{
	static char line[512], report[32768];
	static size_t len;
	const char *problem;

	while (read(fd, line + len, 1) == 1) {
		if (line[len] != '\n' && len < sizeof(line) - 1) {
			len++;
			continue;
		}
		line[len] = 0;
		len = 0;

		if (!strcmp(line, "report")) {
			fwrite(report, 1, sim_bus_report(&bus, report, sizeof(report)), stdout);
			continue;
		}
		problem = sim_bus_control(&bus, line, now_ns());
		if (problem)
			warnx("%s: %s", line, problem);
	}
}

/* A pty passes bytes at any baud rate, so the emulator itself must ignore a wrong rate. */
static bool rate_matches(int fd)
{
	struct termios termios;

	return options.port ||
	       (!tcgetattr(fd, &termios) && cfgetospeed(&termios) == serial_speed(wanted_baud()));
}

static void hear_service(u8 byte, s64 now)
{
	struct sim_answer answer;

	if (bus.echo)
		sim_bus_queue(&bus, byte, now);
	sim_service_receive(&service, byte, now, &answer);
	for (int i = 0; i < answer.len; i++)
		sim_bus_queue(&bus, answer.bytes[i], answer.at);

	if (options.log && !service.len)
		printf(">%s <%.*s\n", service.command, answer.len ? answer.len - 1 : 0,
		       answer.bytes);
}

static void hear(int fd)
{
	u8 bytes[64];
	ssize_t len = read(fd, bytes, sizeof(bytes));
	s64 now = now_ns();

	if (!len || (len < 0 && errno != EAGAIN))
		errx(1, "the port has gone away");
	if (!rate_matches(fd))
		return;

	for (ssize_t i = 0; i < len; i++) {
		if (options.service)
			hear_service(bytes[i], now);
		else
			sim_bus_receive(&bus, bytes[i], now);
	}

	if (options.log && bus.log_len)
		printf("%.*s\n", bus.log_len - 1, bus.log);
	bus.log_len = 0;
}

/* Write the bytes that are due. Return whether more are queued, and set @due for the next byte. */
static bool speak(int fd, s64 *due)
{
	u8 bytes[SIM_QUEUE];
	s64 now = now_ns();
	size_t len = 0;
	bool more;

	while ((more = sim_bus_next(&bus, now, due)) && *due <= now && len < sizeof(bytes))
		bytes[len++] = sim_bus_take(&bus);
	/* If nobody reads the port, the bytes are lost, as on a wire. */
	if (len && write(fd, bytes, len) < 0 && errno != EAGAIN)
		err(1, "cannot write to the port");

	return more;
}

static void serve(void)
{
	struct pollfd fds[] = { { open_control(), POLLIN }, { -1, POLLIN } };
	int baud = wanted_baud();
	sigset_t signals, others;

	/* Block the signals outside ppoll(), so that none is missed just before the call. */
	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, &others);
	signal(SIGINT, stop);
	signal(SIGTERM, stop);

	fds[1].fd = open_line();
	printf("ready on %s\n", options.port ?: options.link);

	while (!stopping) {
		s64 due;
		bool more = speak(fds[1].fd, &due);
		struct timespec timeout = to_timespec(due - now_ns());

		if (options.port && !more && baud != wanted_baud()) {
			baud = wanted_baud();
			serial_configure(fds[1].fd, baud);
		}
		if (ppoll(fds, ARRAY_SIZE(fds), more ? &timeout : NULL, &others) <= 0)
			continue;

		if (fds[0].revents)
			obey_control(fds[0].fd);
		if (fds[1].revents)
			hear(fds[1].fd);
		save_eeproms();
	}

	if (options.link)
		unlink(options.link);
}

static void parse_options(int argc, char **argv)
{
	static const struct option known[] = {
		{ "pty", required_argument, NULL, 'y' },
		{ "port", required_argument, NULL, 'p' },
		{ "service", no_argument, NULL, 's' },
		{ "boot-ms", required_argument, NULL, 'b' },
		{ "echo", no_argument, NULL, 'e' },
		{ "control", required_argument, NULL, 'c' },
		{ "log", no_argument, NULL, 'l' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'v' },
		{ }
	};
	int option;

	while ((option = getopt_long(argc, argv, "h", known, NULL)) != -1) {
		switch (option) {
		case 'y':
			options.link = optarg;
			break;
		case 'p':
			options.port = optarg;
			break;
		case 's':
			options.service = true;
			break;
		case 'b':
			if (!sim_to_number(optarg, 10, &options.boot_ms) || options.boot_ms < 0 ||
			    options.boot_ms > 1000000)
				errx(2, "--boot-ms takes 0..1000000");
			break;
		case 'e':
			bus.echo = true;
			break;
		case 'c':
			options.control = optarg;
			break;
		case 'l':
			options.log = true;
			break;
		case 'h':
			fputs(usage, stdout);
			exit(0);
		case 'v':
			puts("sikosim " VERSION);
			exit(0);
		default:
			errx(2, "see sikosim --help");
		}
	}

	if (!options.link == !options.port)
		errx(2, "give one of --pty and --port; see sikosim --help");
}

int main(int argc, char **argv)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	sim_bus_init(&bus, 0);
	parse_options(argc, argv);
	while (optind < argc)
		add_device(argv[optind++]);

	if (options.service) {
		service.device = &bus.devices[0];
		if (bus.device_count != 1 || !sim_is(service.device, SENSORS | MA10))
			errx(2,
			     "--service takes one device, and not an ma501, msa501, msac501 or other");
		if (options.boot_ms < 0)
			options.boot_ms = sim_is(service.device, MSA111C) ? 10000 : 0;
		service.device->deaf_until = now_ns() + options.boot_ms * MS;
	}

	save_eeproms();
	serve();

	return 0;
}
