/* SPDX-License-Identifier: GPL-2.0-only */
/* The Modbus register map, version 1. */
#ifndef SIKOD_REGISTERS_H
#define SIKOD_REGISTERS_H

#include "state.h"

enum { REG_VERSION, REG_HEARTBEAT, REG_SLOT_COUNT, REG_RECIPE, REG_READY };

#define REG_FIRST_SLOT		100
#define REGS_PER_SLOT		10
#define MOST_REGISTERS		(REG_FIRST_SLOT + REGS_PER_SLOT * MOST_SLOTS)

/* Fill the @registers from @snapshot, and return how many there are. */
int registers_fill(const struct snapshot *snapshot, uint16_t registers[MOST_REGISTERS]);
/* Print the register map for the PLC's programmer, on standard output. */
void registers_print(const struct config *config);

#endif
