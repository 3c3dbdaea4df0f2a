/* SPDX-License-Identifier: GPL-2.0-only */
/* This directory lets user space build the drivers' codecs and model table unchanged. */
#include_next <linux/types.h>
#include "../../types.h"
