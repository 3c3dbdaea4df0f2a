#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# firmware.sh DTB: apply the config.txt that is on the emulated board's disk, $GUIDE_DISK.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/../lib.sh"

config=$GUIDE_DISK.config.txt
debugfs -R "cat /boot/firmware/config.txt" "$GUIDE_DISK" >"$config" 2>/dev/null
"$BUILD/pi/pi-firmware" "$1" "$BUILD/pi/overlays" "$config" ||
	say "Because of that mistake, the emulated board ignores all of config.txt. Correct it, and reboot."

uart=/pcie@10000000/serial@4,0
if fdtget "$1" $uart/sikonetz3 compatible >/dev/null 2>&1; then
	# The UART would wait for a pin controller, and the emulated board has none.
	fdtput -d "$1" $uart pinctrl-0
	# A busy host delays the sensors' replies.
	fdtput "$1" $uart/sikonetz3 siko,reply-timeout-ms 200
fi
