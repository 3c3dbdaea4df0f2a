// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl list and sikoctl watch on a terminal. */

#include <pty.h>
#include <sys/wait.h>

#include "../lib/rig.h"

static int terminal;

static pid_t run_on_terminal(int columns, const char *command, const char *option)
{
	struct winsize size = { .ws_row = 24, .ws_col = columns };
	pid_t child = forkpty(&terminal, NULL, NULL, &size);

	CHECK(child >= 0);
	if (!child) {
		setenv("TERM", "vt100", 1);
		setenv("LC_ALL", "C.UTF-8", 1);
		execlp("sikoctl", "sikoctl", command, option, NULL);
		_exit(127);
	}

	return child;
}

/* What is shown up to @last, without control sequences; it fails on a line wider than @columns. */
static const char *shown(int columns, const char *last)
{
	static char screen[4096];
	bool escaped = false;
	int len = 0, width = 0;
	char c;

	while (!strstr(screen, last)) {
		CHECK(len < (int)sizeof(screen) - 1 && read(terminal, &c, 1) == 1);
		if (escaped || c == '\033' || c == '\r') {
			escaped = c != '\r' && (c < '@' || c == '[');
			continue;
		}
		screen[len++] = c;
		width = c == '\n' ? 0 : width + ((c & 0xc0) != 0x80);
		CHECK_RANGE(width, 0, columns);
	}

	return screen;
}

static const struct {
	const char *name, *command;
	int columns;
	const char *screen;
	bool is_past_a_limit;
} screens[] = {
	{
		"list in 80 columns", "list", 80,
		"AXIS                          ADDRESS  MODEL        POSITION  FAULT\n"
		"Säge                                7  msa111c  -1234.567 mm  none\n"
		"fence-of-the-second-saw-left        8  msa111c             -  tape-distance\n",
	}, {
		"list in 40 columns", "list", 40,
		"AXIS             POSITION  FAULT\n"
		"Säge         -1234.567 mm  none\n"
		"fence~-left             -  tape-distance\n",
	}, {
		"watch in 80 columns", "watch", 80,
		"AXIS                              POSITION        SPEED  FAULT\n"
		"Säge                          -1234.567 mm            -  none\n"
		"fence-of-the-second-saw-left             -            -  tape-distance\n",
	}, {
		"watch in 40 columns", "watch", 40,
		"AXIS            POSITION  FAULT\n"
		"Säge        -1234.567 mm  none\n"
		"fence~left             -  tape-distance\n",
	}, {
		"a limit in list", "list", 40,
		"AXIS             POSITION  FAULT\n"
		"Säge         -1234.567 mm  falling-limit\n"
		"fence~-left             -  tape-distance\n", true,
	}, {
		"a limit in watch", "watch", 40,
		"AXIS            POSITION  FAULT\n"
		"Säge        -1234.567 mm  falling-limit\n"
		"fence~left             -  tape-distance\n", true,
	}, {
		"a limit in a wide watch", "watch", 80,
		"AXIS                              POSITION        SPEED  FAULT\n"
		"Säge                          -1234.567 mm            -  falling-limit\n"
		"fence-of-the-second-saw-left             -            -  tape-distance\n", true,
	},
};

TEST_EACH(fits, screens)
{
	pid_t child;
	int status;

	LINE("add msa111c@7 position=-1234567; add msa111c@8 off-tape");
	plug("accents");
	if (row->is_past_a_limit)
		PUT("events/in_distance7_thresh_falling_en", "1");
	child = run_on_terminal(row->columns, row->command, NULL);
	CHECK_TEXT(shown(row->columns, "tape-distance\n"), row->screen);

	if (!strcmp(row->command, "watch"))
		CHECK_EQ(write(terminal, "q", 1), 1);
	CHECK_EQ(waitpid(child, &status, 0), child);
	CHECK_EQ(WEXITSTATUS(status), 3);
}

static const struct {
	const char *name;
	int columns;
	const char *screen;
} differences[] = {
	{
		"in 80 columns", 80,
		"AXIS                                     POSITION        SPEED  FAULT\n"
		"Säge                                 -1234.567 mm            -  none\n"
		"fence-of-the-second-saw-left             0.433 mm            -  none\n"
		"Säge - fence-of-the-second-saw-left  -1235.000 mm            -  none\n",
	}, {
		"in 40 columns", 40,
		"AXIS                    POSITION  FAULT\n"
		"Säge                -1234.567 mm  none\n"
		"fence-of-~saw-left      0.433 mm  none\n"
		"Säge - fe~saw-left  -1235.000 mm  none\n",
	},
};

TEST_EACH(a_difference_fits, differences)
{
	pid_t child;
	int status;

	LINE("add msa111c@7 position=-1234567; add msa111c@8 position=433");
	plug("accents");
	child = run_on_terminal(row->columns, "watch", "--difference=7,8");
	CHECK_TEXT(shown(row->columns, strstr(row->screen, "-1235")), row->screen);
	CHECK_EQ(write(terminal, "q", 1), 1);
	CHECK_EQ(waitpid(child, &status, 0), child);
	CHECK_EQ(status, 0);
}

static const struct {
	const char *name, *command;
	int columns;
	const char *screen;
} recipes[] = {
	{
		"list in 80 columns", "list", 80,
		"\n\nrecipe Shelf of oak, 400 wide: not ready (1 of 3 ok)\n"
		"AXIS          TARGET          TO GO  MOVE\n"
		"stop        100.0 mm         0.0 mm  ok\n"
		"saw-fence  400.00 mm     +390.00 mm  up\n"
		"lift           18 mm  tape-distance  -\n",
	}, {
		"watch in 40 columns", "watch", 40,
		"\n\nrecipe Shel~wide: not ready (1 of 3 ok)\n"
		"AXIS        TARGET          TO GO  MOVE\n"
		"stop      100.0 mm         0.0 mm  ok\n"
		"saw~nce  400.00 mm     +390.00 mm  up\n"
		"lift         18 mm  tape-distance  -\n",
	},
};

TEST_EACH(a_recipe_fits, recipes)
{
	const char *screen;
	pid_t child;

	LINE("add ma501@3 position=1000; add msa510-1@7 position=1000; add msa111c@8 off-tape");
	plug("format");
	CHECK_EQ(system("mkdir -p /etc/sikoctl && cat >/etc/sikoctl/recipes.csv <<END\n"
			"recipe;stop [mm];saw-fence [mm];lift [mm]\n"
			"tolerance;1;1;1\n"
			"Shelf of oak, 400 wide;100;400;18\n"
			"END\n"
			"sikoctl recipe load Shelf of oak, 400 wide >/dev/null"), 0);
	child = run_on_terminal(row->columns, row->command, NULL);
	screen = shown(row->columns, "tape-distance  -\n");
	CHECK_EQ(system("rm -r /etc/sikoctl /var/lib/sikoctl"), 0);
	CHECK_HAS(screen, row->screen);

	if (!strcmp(row->command, "watch"))
		CHECK_EQ(write(terminal, "q", 1), 1);
	CHECK_EQ(waitpid(child, NULL, 0), child);
}
