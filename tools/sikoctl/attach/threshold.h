/* SPDX-License-Identifier: GPL-2.0-only */
/* A UART's receive threshold, which only sysfs can set. */
#ifndef SIKOCTL_THRESHOLD_H
#define SIKOCTL_THRESHOLD_H

/* Set it to one byte until the program exits, if the port at @fd has one. */
void lower_receive_threshold(int fd);

#endif
