#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# firmware.sh DTB: apply the config.txt that is on the emulated board's disk, $GUIDE_DISK.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/../lib.sh"

config=$GUIDE_DISK.config.txt
debugfs -R "cat /boot/firmware/config.txt" "$GUIDE_DISK" >"$config" 2>/dev/null
"$BUILD/pi/pi-firmware" "$1" "$BUILD/pi/overlays" "$config" ||
	say "config.txt is ignored. This board has only the ports spi0 and uart3."

# The UART would wait for a pin controller, and the emulated board has none.
fdtput -d "$1" /pcie@10000000/serial@4,0 pinctrl-0 2>/dev/null || true
