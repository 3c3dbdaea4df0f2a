// SPDX-License-Identifier: GPL-2.0-only
/* The emulator's core, built here so that no kernel object lands in tools/. */

#include "../../../tools/sikosim/bus.c"
#include "../../../tools/sikosim/control.c"
#include "../../../tools/sikosim/device.c"
#include "../../../tools/sikosim/faults.c"
#include "../../../tools/sikosim/sikonetz3.c"
