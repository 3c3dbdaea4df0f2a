/* SPDX-License-Identifier: GPL-2.0-only */
/* Lowering a UART's receive threshold, which only sysfs can set. */
#ifndef SIKOCTL_THRESHOLD_H
#define SIKOCTL_THRESHOLD_H

/* Set the threshold to one byte until the program exits, if the port at @fd has a threshold. */
void lower_receive_threshold(int fd);

#endif
