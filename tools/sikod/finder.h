/* SPDX-License-Identifier: GPL-2.0-only */
/* Looking for axes that come and go. Only the main thread does this. */
#ifndef SIKOD_FINDER_H
#define SIKOD_FINDER_H

/* Look for the axes that have no reader, and start a reader at @rate for each of their devices. */
void finder_look(double rate);

#endif
