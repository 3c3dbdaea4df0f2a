// SPDX-License-Identifier: GPL-2.0-only
/* scan, survey and attach know the models from the driver's own table. */

/* It needs nothing of the kernel's API, so that header is left out. */
#define POSITION_COMPAT_H

#include "../../drivers/sikonetz3/models.c"
