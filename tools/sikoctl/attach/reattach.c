// SPDX-License-Identifier: GPL-2.0-only
/*
 * Attaching buses again after a replug, where no service manager does that. Each bus runs in a
 * child process, which a "keeper" starts anew whenever the port is present.
 */

#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../lib/port/adapter.h"
#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "attach.h"

#define LOOK_MS			250
#define LONGEST_PAUSE_MS	32000

struct keeper {
	const struct bus *bus;
	/* A name like ttyUSB0 can pass to another adapter, so follow the first adapter seen. */
	struct adapter adapter;
	bool follows_adapter, by_serial;
	bool said_waiting, refused;
	pid_t child;
	s64 started, pause_ms;
};

static bool locate(struct keeper *keeper, char path[PATH_MAX])
{
	struct stat file;

	if (keeper->follows_adapter)
		return adapter_find(&keeper->adapter, keeper->by_serial, path);

	snprintf(path, PATH_MAX, "%s", keeper->bus->port);
	if (!lstat(path, &file) && !S_ISLNK(file.st_mode) && adapter_of(path, &keeper->adapter)) {
		keeper->follows_adapter = true;
		keeper->by_serial = adapter_is_unique(&keeper->adapter);
	}

	return !access(path, F_OK);
}

static void spawn(const struct buses *buses, struct keeper *keeper, const char *path)
{
	pid_t parent = getpid();

	keeper->started = now_ns();
	keeper->said_waiting = false;
	keeper->child = fork();
	if (keeper->child < 0)
		err(EXIT_FAILED, "cannot start a process");
	if (keeper->child)
		return;

	prctl(PR_SET_PDEATHSIG, SIGTERM);
	if (getppid() != parent)
		exit(EXIT_OK);
	exit(attach_once(buses_find(buses, path) ?: keeper->bus, path));
}

static void tend(const struct buses *buses, struct keeper *keeper)
{
	bool lasted = now_ns() - keeper->started > (s64)LONGEST_PAUSE_MS * MS;
	char path[PATH_MAX];
	int status;

	if (keeper->child) {
		if (waitpid(keeper->child, &status, WNOHANG) <= 0)
			return;
		keeper->child = 0;
		keeper->refused = WIFEXITED(status) && WEXITSTATUS(status) == EXIT_USAGE;
		/* A port that is there but keeps failing must not flood the log. */
		if (lasted || !keeper->pause_ms)
			keeper->pause_ms = LOOK_MS;
		else if (keeper->pause_ms < LONGEST_PAUSE_MS)
			keeper->pause_ms *= 2;
	}
	if (keeper->refused)
		return;

	if (!locate(keeper, path)) {
		if (!keeper->said_waiting)
			printf("waiting for %s%s\n",
			       keeper->follows_adapter ? "the adapter that was " : "",
			       printable(forever, keeper->bus->port));
		fflush(stdout);
		keeper->said_waiting = true;
		keeper->pause_ms = 0;
	} else if (now_ns() - keeper->started >= keeper->pause_ms * MS) {
		spawn(buses, keeper, path);
	}
}

int keep_attached(const struct buses *buses)
{
	struct keeper *keepers = grow(NULL, buses->count, sizeof(*keepers));
	int refused = 0;

	if (geteuid())
		errx(EXIT_FAILED, "cannot attach: that needs root");
	for (int i = 0; i < buses->count; i++)
		keepers[i] = (struct keeper){ &buses->all[i] };

	catch_interrupts(NULL);
	while (!interrupted && refused < buses->count) {
		refused = 0;
		for (int i = 0; i < buses->count; i++) {
			tend(buses, &keepers[i]);
			refused += keepers[i].refused;
		}
		sleep_ns(LOOK_MS * MS);
	}

	for (int i = 0; i < buses->count; i++) {
		if (keepers[i].child && !kill(keepers[i].child, SIGTERM))
			waitpid(keepers[i].child, NULL, 0);
	}

	return refused ? EXIT_USAGE : EXIT_OK;
}
