// SPDX-License-Identifier: GPL-2.0-only
/* The tests in this folder use the shared library, as a user's program does. */
#include <dlfcn.h>
#include <siko.h>

#include "../lib/rig.h"

TEST(the_loader_finds_the_library_by_its_soname)
{
	CHECK(dlopen("libsiko.so.1", RTLD_NOW));
}
