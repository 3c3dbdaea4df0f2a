/* SPDX-License-Identifier: GPL-2.0-only */
/* A device's non-volatile memory, kept in a text file. Both functions exit on failure. */
#ifndef SIM_EEPROM_H
#define SIM_EEPROM_H

#include "device.h"

void sim_eeprom_load(struct sim_device *device, const char *path);
void sim_eeprom_save(const struct sim_device *device, const char *path);

#endif
