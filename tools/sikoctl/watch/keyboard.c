// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl watch: reading the key q from the terminal. */

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include "keyboard.h"

static struct termios original;

/* A job in the background is stopped if it touches the terminal. */
static bool is_ours(void)
{
	pid_t foreground = tcgetpgrp(STDIN_FILENO);

	return isatty(STDIN_FILENO) && (foreground < 0 || foreground == getpgrp());
}

static void give_back(void)
{
	if (is_ours())
		tcsetattr(STDIN_FILENO, TCSANOW, &original);
}

/*
 * Make the terminal pass on each key at once, without echo. This is done before every wait, because
 * the shell sets its own modes while this job is suspended.
 */
static bool take(void)
{
	static bool taken;
	struct termios keys;

	if (!is_ours() || (!taken && tcgetattr(STDIN_FILENO, &original)))
		return false;
	if (!taken)
		atexit(give_back);
	taken = true;

	keys = original;
	keys.c_lflag &= ~(ICANON | ECHO);
	keys.c_cc[VMIN] = 1;
	keys.c_cc[VTIME] = 0;

	return !tcsetattr(STDIN_FILENO, TCSANOW, &keys);
}

bool keyboard_wait_for_quit(s64 deadline)
{
	struct pollfd input = { take() ? STDIN_FILENO : -1, POLLIN };
	char key;

	do {
		struct timespec timeout = to_timespec(deadline - now_ns());

		if (ppoll(&input, 1, &timeout, NULL) <= 0)
			return false;
		if (!is_ours() || read(STDIN_FILENO, &key, 1) != 1)
			input.fd = -1;
		else if (key == 'q' || key == 'Q')
			return true;
	} while (!interrupted && now_ns() < deadline);

	return false;
}
