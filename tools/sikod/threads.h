/* SPDX-License-Identifier: GPL-2.0-only */
/* Detached threads, and mutexes that are held until the end of a scope. */
#ifndef SIKOD_THREADS_H
#define SIKOD_THREADS_H

#include <pthread.h>

#include "../common/types.h"

#define THREAD_STACK	(512 * 1024)

static inline pthread_mutex_t *hold_mutex(pthread_mutex_t *mutex)
{
	pthread_mutex_lock(mutex);

	return mutex;
}

static inline void release_mutex(pthread_mutex_t **mutex)
{
	pthread_mutex_unlock(*mutex);
}

/* Lock the mutex until the end of the scope. */
#define HOLD(mutex) \
	pthread_mutex_t *held __attribute__((__cleanup__(release_mutex), __unused__)) = \
		hold_mutex(mutex)

static inline bool spawn(void *(*run)(void *data), void *data)
{
	pthread_attr_t attributes;
	pthread_t thread;
	int error;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, THREAD_STACK);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	error = pthread_create(&thread, &attributes, run, data);
	pthread_attr_destroy(&attributes);

	return !error;
}

#endif
