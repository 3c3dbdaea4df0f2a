/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages on standard error, which systemd puts into the journal. */
#ifndef SIKOD_LOG_H
#define SIKOD_LOG_H

#include "../lib/pool.h"

#define LOG_SIZE	512

enum exit_code { EXIT_OK, EXIT_FAILED, EXIT_USAGE };

/* The last message about one subject, such as the broker. It starts empty. */
struct log_subject {
	char last[LOG_SIZE];
};

__printf(1, 2) void log_line(const char *text, ...);
/* Log a message unless it repeats the last one on the @subject, so retries do not fill the log. */
__printf(2, 3) void log_news(struct log_subject *subject, const char *text, ...);

/* Print a message and exit. This serves as a pool's when_exhausted. */
__noreturn void out_of_memory(void);
#define TEXT_POOL	{ .when_exhausted = out_of_memory }

#endif
