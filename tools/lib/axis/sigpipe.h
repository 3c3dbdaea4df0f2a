/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libiio writes to its socket in a way that raises SIGPIPE once the board has gone, which
 * would end the program. So that signal is held back in the calling thread, and discarded.
 */
#ifndef SIKO_SIGPIPE_H
#define SIKO_SIGPIPE_H

#include <signal.h>
#include <time.h>

#include "../../common/types.h"

struct sigpipe_shield {
	sigset_t only_sigpipe, mask_before;
	bool was_pending;
};

/* Lasts to the end of the scope: SCOPED_SHIELD shield = shield_from_sigpipe(); */
#define SCOPED_SHIELD	__attribute__((__cleanup__(drop_shield), __unused__)) struct sigpipe_shield

static inline struct sigpipe_shield shield_from_sigpipe(void)
{
	struct sigpipe_shield shield;
	sigset_t pending;

	sigemptyset(&shield.only_sigpipe);
	sigaddset(&shield.only_sigpipe, SIGPIPE);
	pthread_sigmask(SIG_BLOCK, &shield.only_sigpipe, &shield.mask_before);
	shield.was_pending = !sigpending(&pending) && sigismember(&pending, SIGPIPE);

	return shield;
}

static inline void drop_shield(struct sigpipe_shield *shield)
{
	if (!shield->was_pending)
		sigtimedwait(&shield->only_sigpipe, NULL, &(struct timespec){ });
	pthread_sigmask(SIG_SETMASK, &shield->mask_before, NULL);
}

#endif
