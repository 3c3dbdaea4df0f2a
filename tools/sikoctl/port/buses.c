// SPDX-License-Identifier: GPL-2.0-only
/* Loading, locking and storing buses.conf. */

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../common/atomic-file.h"
#include "../../lib/port/adapter.h"
#include "../../lib/port/port-name.h"
#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "buses.h"

static const u8 *loaded;
static size_t loaded_len;

static const char *too_large(const char *verb)
{
	return format(BUSES_FILE " %s too large; it must stay under %d KiB", verb,
		      BUSES_SIZE_LIMIT / 1024);
}

const char *buses_load(struct buses *buses)
{
	int ret = buses_read(forever, &loaded, &loaded_len);
	const char *problem;

	*buses = (struct buses){ };
	if (ret == -EFBIG)
		return too_large("is");
	if (ret)
		return ret == -ENOENT ? NULL : format(BUSES_FILE ": %s", strerror(-ret));

	problem = buses_parse(buses, loaded, loaded_len);
	if (!problem)
		return NULL;
	buses->count = 0;

	return format(BUSES_FILE ":%d: %s", buses->line, problem);
}

struct bus *buses_find(const struct buses *buses, const char *path)
{
	struct bus *found = NULL;

	for (struct bus *bus = buses->all; bus < buses->all + buses->count; bus++) {
		if (strcmp(bus->port, path) && !same_port(bus->port, path))
			continue;
		if (found)
			errx(EXIT_USAGE, BUSES_FILE " describes one port twice: as %s and as %s",
			     printable(forever, found->port), printable(forever, bus->port));
		found = bus;
	}

	return found;
}

void check_port_name(const char *name)
{
	const char *doubt = doubt_port_name(name);

	/*
	 * If two adapters share the name, exit with EXIT_USAGE, after which there is no retry. A
	 * retry could attach the wrong adapter once the other is unplugged.
	 */
	if (doubt)
		errx(doubt == shared_port_name ? EXIT_USAGE : EXIT_FAILED, "%s: %s",
		     printable(forever, name), doubt);
}

static void lock_until_exit(void)
{
	int fd;

	if (mkdir(BUSES_DIRECTORY, 0755) && errno != EEXIST)
		err(EXIT_FAILED, "nothing is saved: " BUSES_DIRECTORY);
	fd = open(BUSES_DIRECTORY, O_RDONLY | O_DIRECTORY);
	if (fd < 0 || access(BUSES_DIRECTORY, W_OK) || flock(fd, LOCK_EX))
		err(EXIT_FAILED, "nothing is saved: " BUSES_DIRECTORY);
}

struct bus *buses_edit(struct buses *buses, const char *path)
{
	const char *problem, *name;
	struct bus *bus;

	lock_until_exit();
	problem = buses_load(buses);
	if (problem)
		errx(EXIT_USAGE, "nothing is saved: %s", problem);

	bus = buses_find(buses, path);
	if (bus) {
		check_port_name(bus->port);
		return bus;
	}

	if (access(path, F_OK))
		err(EXIT_FAILED, "%s", path);
	if (!same_port(path, path))
		errx(EXIT_USAGE, "%s is no serial port", path);
	name = stable_port_name(forever, path);
	if (!name)
		errx(EXIT_FAILED,
		     "nothing is saved: %s has no name that lasts; udev makes one in /dev/serial, or give a link of your own",
		     path);

	return buses_add(buses, name);
}

static bool reads_back(const char *text, const struct buses *buses, const struct bus *bus)
{
	const struct bus *copy;
	struct buses again;

	if (buses_parse(&again, (const u8 *)text, strlen(text)) || again.count != buses->count)
		return false;
	copy = &again.all[bus - buses->all];

	return !strcmp(copy->port, bus->port) &&
	       !memcmp(&copy->described, &bus->described, sizeof(bus->described));
}

static void write_or_exit(const char *path, const void *text, size_t len)
{
	errno = -write_atomically(path, text, len);
	if (errno)
		err(EXIT_FAILED, "nothing is saved: %s", path);
}

void buses_store(struct buses *buses, struct bus *bus)
{
	const char *problem = check_labels(&bus->described) ?: buses_check_labels(buses, bus);
	const char *text;

	if (problem)
		errx(EXIT_USAGE, "nothing is saved: %s; give each axis its own label", problem);
	bus->lines = NULL;
	text = buses_format(buses);
	if (strlen(text) >= BUSES_SIZE_LIMIT)
		errx(EXIT_USAGE, "nothing is saved: %s", too_large("would be"));
	if (!reads_back(text, buses, bus))
		errx(EXIT_USAGE,
		     "nothing is saved: the file cannot hold a name with a line break, or such quotes");

	if (loaded_len != strlen(text) || memcmp(loaded, text, loaded_len)) {
		if (loaded_len)
			write_or_exit(BUSES_FILE ".bak", loaded, loaded_len);
		write_or_exit(BUSES_FILE, text, strlen(text));
	}

	fprintf(stderr, "saved the bus on %s in " BUSES_FILE "\n", printable(forever, bus->port));
	if (access("/run/systemd/system", F_OK))
		fputs("'sikoctl attach' runs it; have the system start that at boot\n", stderr);
	else
		fprintf(stderr,
			"it is attached at each boot and replug; for now, run 'systemctl restart sikoctl-attach@%s'\n",
			printable(forever, kernel_port_name(forever, bus->port)));
}
