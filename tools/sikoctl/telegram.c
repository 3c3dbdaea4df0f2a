// SPDX-License-Identifier: GPL-2.0-only
/* scan finds replies with the driver's own parser. */

#include "../../drivers/sikonetz3/telegram.c"
