/* SPDX-License-Identifier: GPL-2.0-only */
#define GENMASK(high, low)	((2U << (high)) - (1U << (low)))
