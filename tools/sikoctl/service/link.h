/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Talking to one device in its service mode. A missing or bad reply makes sikoctl exit, except in
 * service_try().
 */
#ifndef SIKOCTL_SERVICE_LINK_H
#define SIKOCTL_SERVICE_LINK_H

#include "../port/port.h"
#include "models.h"

struct service_link {
	struct port port;
	int baud;
	bool lower_case;	/* the device answered "a0", and not "A0" */
	bool echoes;
	const struct service_model *model;
};

/*
 * Find the baud rate and the model. Only A0, which asks for the device's type, is sent until the
 * device has answered. @model and @timeout_ms are what the user gave, or NULL and 0.
 */
struct service_link service_connect(const char *path, const char *model, int timeout_ms);
void service_send(const struct service_link *link, const char *command);
/* Return the reply, or NULL with the reason in @problem. */
const char *service_try(const struct service_link *link, const char *command,
			const char **problem);
const char *service_ask(const struct service_link *link, const char *command);

#endif
