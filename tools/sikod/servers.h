/* SPDX-License-Identifier: GPL-2.0-only */
/* The servers, and the MQTT client. Each starts its own threads, or exits with a message. */
#ifndef SIKOD_SERVERS_H
#define SIKOD_SERVERS_H

#include "config.h"

void modbus_server_start(const struct config *config);
void http_server_start(const struct config *config);
void mqtt_client_start(const struct config *config);

#endif
