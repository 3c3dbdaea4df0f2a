/* SPDX-License-Identifier: GPL-2.0-only */
/* Looking for axes that come and go. Only the main thread does this. */
#ifndef SIKOD_FINDER_H
#define SIKOD_FINDER_H

/* Start a reader at @rate for each device on which such axes are found. */
void finder_look(double rate);

#endif
