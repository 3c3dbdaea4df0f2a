/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of sikoctl doctor share. */
#ifndef SIKOCTL_DOCTOR_H
#define SIKOCTL_DOCTOR_H

#include "../../lib/axis/axis.h"
#include "../board/board.h"

/* @level is "ok", "note" or "problem". */
void doctor_report(const char *level, const char *subject, const char *text);

/* Take readings for up to two seconds, and report the error rate unless it is 0 or 100%. */
void doctor_check_cable(const struct siko_axis *axis);

/* The remaining functions read this machine's files, so they are not for --uri. */
/* Return how many nodes describe a bus or an encoder. */
int doctor_check_devicetree(void);
void doctor_check_config_txt(void);
/* Return how many ports are attached or described. */
int doctor_check_ports(void);
void doctor_check_buffer(const char *id);

/* The faults that the axes of one device have shown */
struct symptoms {
	bool all_silent, corrupt_now, corrupt_before;
};

void doctor_check_rs485(const char *id, struct symptoms symptoms);

/* Read the settings file, and report what is wrong with it and which of its axes are missing. */
void doctor_check_file(struct siko_context *context);
/* Report how the axis differs from the file. Return whether that is a problem. */
bool doctor_check_settings(const struct siko_axis *axis);

/* This makes the library search for the axes again, so call it last. */
void doctor_check_recipes(struct siko_context *context);

#endif
