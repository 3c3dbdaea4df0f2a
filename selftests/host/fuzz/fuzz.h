/* SPDX-License-Identifier: GPL-2.0-only */
/* libFuzzer's entry point. A target asserts what must hold for any input. */
#ifndef FUZZ_H
#define FUZZ_H

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "../../../tools/common/types.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

#endif
