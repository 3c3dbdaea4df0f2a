#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# An unknown encoder is scanned, and the board boots again with the overlay that this printed.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# scanned_and_read ENCODER [OPTIONS OF THE SCAN]
scanned_and_read() {
	install -D -t root/selftests/system/guest "$HERE/guest/found-frame.sh"
	echo "$1" >root/unknown-encoder
	echo "${2:-}" >root/scan-options
	export RIG_EXTRA=$PWD/root

	boot_passes arm64-6.12 timed env ONLY=scan /selftests/run_kselftest.sh system/guest
	tr -d '\r' <guest.log | sed -n 's/^ *# overlay: //p' >found.dtso
	silent dtc -@ -I dts -O dtb -o found.dtbo found.dtso
	RIG_OVERLAY=$PWD/found.dtbo \
		boot_passes arm64-6.12 timed env ONLY=driver /selftests/run_kselftest.sh system/guest
}

test_ssi() {
	scanned_and_read "bits=25 trailing=1 parity=1 ring"
}

test_biss_c() {
	scanned_and_read "biss bits=26 busy=2 busy-spread=9"
}

# A turn of the drum is 51.2 mm, and 2.5 turns of an encoder with 4096 steps.
test_a_drum_behind_a_gear() {
	scanned_and_read "bits=25 ring" "--pitch 51.2mm --gear 5:2"
}

run_cases
