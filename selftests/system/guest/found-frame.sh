#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The guest's half of system/found-frame.sh, a case for each boot. A count is 5 um.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../../lib/lib.sh"

test_the_scan() {
	modprobe spidev
	encoder "$(cat /unknown-encoder)" position=70000 speed=20000 span=20000
	plug spidev
	# shellcheck disable=SC2046
	run 0 sikoctl scan /dev/spidev* --duration 2.1 --travel 100mm --overlay /siko-rig/vacant \
		--label table $(cat /scan-options)
	echo "$out" | sed 's/^/# overlay: /'
}

test_the_driver_with_its_overlay() {
	encoder "$(cat /unknown-encoder)" position=72000
	plug vacant
	same "$(dmesg | grep 'is unknown')" ""
	refuses 3 uncalibrated sikoctl get table position
	run 0 sikoctl calibrate table 250mm
	encoder position=82000
	prints "300.000 mm" sikoctl get table position
}

run_cases
