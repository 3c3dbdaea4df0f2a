// SPDX-License-Identifier: GPL-2.0-only
/*
 * The whole module, compiled as one file to save time. The compiler spends most of its time on
 * the kernel's headers, and here it reads them only once. The files below share one scope, so
 * their static names and macros must differ.
 */

#include "board.c"
#include "consumer.c"
#include "encoder.c"
#include "encoder-files.c"
#include "encoder-wire.c"
#include "line.c"
#include "line-profiles.c"
#include "line-uart.c"
#include "line-usb.c"
#include "line-wire.c"
#include "pin.c"
#include "power.c"
#include "spi.c"
#include "spi-profile.c"
#include "trigger.c"

/* The emulator's core */
#include "../../../tools/sikosim/bus.c"
#include "../../../tools/sikosim/control.c"
#include "../../../tools/sikosim/device.c"
#include "../../../tools/sikosim/faults.c"
#include "../../../tools/sikosim/sikonetz3.c"
