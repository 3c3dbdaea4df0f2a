/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Exact integer arithmetic that a 32-bit kernel can do too. */
#ifndef POSITION_ARITHMETIC_H
#define POSITION_ARITHMETIC_H

#include "portable.h"

u64 multiply_divide(u64 a, u64 b, u64 divisor, u64 *rest);
u64 multiply_divide_nearest(u64 a, u64 b, u64 divisor);
s64 wrap_into(s64 number, s64 first, s64 range);

#endif
