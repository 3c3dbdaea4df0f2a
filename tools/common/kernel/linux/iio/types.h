/* SPDX-License-Identifier: GPL-2.0-only */
/* libiio has the kernel's enum iio_chan_type. */
#include <iio.h>
