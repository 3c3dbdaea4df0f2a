/* SPDX-License-Identifier: GPL-2.0-only */
/* The ASCII service mode, and the MA10/4's standard protocol. */
#ifndef SIM_SERVICE_H
#define SIM_SERVICE_H

#include "device.h"

struct sim_service {
	struct sim_device *device;
	char command[16];
	int len;
};

void sim_service_receive(struct sim_service *service, char byte, s64 now,
			 struct sim_answer *answer);

#endif
