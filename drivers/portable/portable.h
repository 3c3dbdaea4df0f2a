/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * The files in this folder build both in the kernel and in user space, and do no I/O. This
 * header gives them the same types and helpers in both places.
 */
#ifndef POSITION_PORTABLE_H
#define POSITION_PORTABLE_H

#ifdef __KERNEL__

#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/iio/types.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/types.h>

#else

#include <errno.h>
#include <linux/iio/types.h>
#include <stdio.h>
#include <string.h>

#include "../../tools/common/types.h"

#define GENMASK(high, low)	((2U << (high)) - (1U << (low)))
#define GENMASK_ULL(high, low)	((2ULL << (high)) - (1ULL << (low)))
#define hweight64(word)		__builtin_popcountll(word)
#define fls(word)		(32 - __builtin_clz(word))

static inline u64 div64_u64_rem(u64 dividend, u64 divisor, u64 *rest)
{
	*rest = dividend % divisor;

	return dividend / divisor;
}

#endif

#endif
