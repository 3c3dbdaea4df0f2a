/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages on standard error, which systemd puts into the journal. */
#ifndef SIKOD_LOG_H
#define SIKOD_LOG_H

#include "../lib/pool.h"

#define LOG_SIZE	512

enum exit_code { EXIT_OK, EXIT_FAILED, EXIT_USAGE };

/* What was last said of one subject, such as the broker. It starts empty. */
struct log_subject {
	char last[LOG_SIZE];
};

__printf(1, 2) void log_line(const char *text, ...);
/* Say it unless that was the last word on the subject, so that a retry does not fill the log. */
__printf(2, 3) void log_news(struct log_subject *subject, const char *text, ...);

/* Exits. Give it to a pool as its when_exhausted. */
__noreturn void out_of_memory(void);
#define TEXT_POOL	{ .when_exhausted = out_of_memory }

#endif
