/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernel's type names and macros, for use in user space. */
#ifndef TOOLS_TYPES_H
#define TOOLS_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef unsigned char u8;
typedef int s32;
typedef unsigned int u32;
typedef long long s64;
typedef unsigned long long u64;

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define __printf(text, first)	__attribute__((__format__(printf, text, first)))
#define __noreturn		__attribute__((__noreturn__))

#endif
