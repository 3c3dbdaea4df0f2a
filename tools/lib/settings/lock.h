/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Locks that make programs take turns. The kernel releases them when a program is killed. */
#ifndef SIKO_LOCK_H
#define SIKO_LOCK_H

#include "call.h"

/**
 * struct locks - the locks that a call holds; start with only @call set
 * @call: the call
 * @no_wait: fail with -EAGAIN rather than wait
 * @fds: a descriptor for each lock
 * @count: how many
 */
struct locks {
	struct call *call;
	bool no_wait;
	int *fds;
	int count;
};

/* Declares locks that are released at the end of the scope */
#define SCOPED_LOCKS	__attribute__((__cleanup__(locks_release))) struct locks

/*
 * Take the lock called @name, which only root can hold. @what tells the user what it guards.
 * Return 1, or 0 if the caller cannot have such locks, or a negative errno if the wait failed.
 */
int lock_by_name(struct locks *locks, const char *name, const char *what);
/* The same for a lock on a @directory, which anyone who can read the directory can hold */
int lock_directory(struct locks *locks, const char *directory);
void locks_release(struct locks *locks);

#endif
