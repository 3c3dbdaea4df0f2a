/* SPDX-License-Identifier: GPL-2.0-only */
#define hweight64(word)	__builtin_popcountll(word)
