/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * At the highest rates on an SPI controller that polls, the real-time sampler thread might never
 * sleep. These functions make the thread leave a quarter of the CPU to other tasks.
 */
#ifndef POSITION_CPU_SHARE_H
#define POSITION_CPU_SHARE_H

#include <linux/ktime.h>

/**
 * struct cpu_share - the window in which the calling thread's load is measured
 * @start: when the window began
 * @runtime: the thread's CPU time at @start
 */
struct cpu_share {
	ktime_t start;
	u64 runtime;
};

void cpu_share_begin(struct cpu_share *share);
void cpu_share_rest(struct cpu_share *share);

#endif
