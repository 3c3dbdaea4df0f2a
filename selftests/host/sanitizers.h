/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of the sanitizers' interface for which gcc has no header. */
#ifndef SANITIZERS_H
#define SANITIZERS_H

#include <sanitizer/asan_interface.h>

void __sanitizer_cov_trace_pc(void);
size_t __sanitizer_get_current_allocated_bytes(void);

#endif
