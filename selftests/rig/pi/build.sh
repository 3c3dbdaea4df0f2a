#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build pi-firmware and our overlays for config.txt, in build/pi.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/../lib.sh"

"$RIG/need.sh" board pi
lock_build pi
quietly make -C "$TOP/tools" O="$BUILD/pi" overlays
quietly gcc -O1 -Wall -Wextra -Werror -o "$BUILD/pi/new" "$RIG"/pi/*.c -lfdt
# Another test may be running the old program.
mv "$BUILD/pi/new" "$BUILD/pi/pi-firmware"
