/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Starting a thread of the library's own. */
#ifndef SIKO_THREAD_H
#define SIKO_THREAD_H

#include <pthread.h>
#include <signal.h>

/* The thread blocks all signals, so that it takes none from the program. Return 0 or -errno. */
static inline int thread_start(pthread_t *thread, void *(*run)(void *data), void *data)
{
	sigset_t all, before;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	error = pthread_create(thread, NULL, run, data);
	pthread_sigmask(SIG_SETMASK, &before, NULL);

	return -error;
}

#endif
