/* SPDX-License-Identifier: GPL-2.0-only */
/* The key that ends a live display. */
#ifndef SIKOCTL_KEYBOARD_H
#define SIKOCTL_KEYBOARD_H

#include "../cli/support.h"

/* Wait until @deadline or a signal, and return whether q was pressed. */
bool keyboard_wait_for_quit(s64 deadline);

#endif
