#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Devices latch at one instant, as iio_readdev alone shows: on a moving gantry, and on a camera's
# pin.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# How many counts two latches may differ by. Each axis moves at 1 m/s, which is one count per
# microsecond. The gantry gets the 0.25 ms that the manual counts as one instant.
gantry_near=250 camera_near=50
# The sanitizer kernel is slow to wake a thread.
[ ! -e /sys/kernel/debug/kmemleak ] || gantry_near=1500 camera_near=1500

set_moving() {
	encoder clock=1000000
	echo clock=1000000 >$RIG/encoder1
	line "add msa510-1@7 clock=1000000; add msa111c@8; add aea111-1@9"
}

# read_axis LABEL CHANNEL SCANS: stream the axis in the background, into the file LABEL.
read_axis() {
	device=$(device_of "$1")
	start iio_readdev -T 0 -b 1 -s "$3" "${device##*/}" "$2" >"$1" 2>/dev/null
	readers="$readers $started"
	until [ "$(cat "$device/buffer/enable")" = 1 ]; do sleep 0.01; done
}

test_the_sides_of_a_moving_gantry_agree_though_they_start_apart() {
	readers=
	set_moving
	plug "gantry-left; gantry-right"
	echo 20 | tee "$(device_of left)/sampling_frequency" >"$(device_of right)/sampling_frequency"
	read_axis left distance0 100
	read_axis right distance0 30
	# shellcheck disable=SC2086
	wait $readers

	# Each of the right side's last ten positions must match a position of the left side.
	words 1 <left >left.txt
	same "$(words 1 <right | tail -n 10 | awk -v near=$gantry_near '
		NR == FNR { left[NR] = $1; next }
		{ for (i in left) twins += $1 >= left[i] - near && $1 <= left[i] + near }
		END { print twins }' left.txt -)" 10
}

test_the_scans_of_a_camera_pair_up_by_their_number() {
	readers=
	set_moving
	plug "camera-x; camera-bus"
	read_axis x distance0 20
	read_axis saw-fence distance7 20
	sleep 1
	echo "train 20 20000000" >$RIG/pin
	# shellcheck disable=SC2086
	wait $readers

	# The bus latches 1562 us after the encoder. The first edge may find the wire busy.
	words 1 <x >x.txt
	same "$(words 1 <saw-fence | awk -v near=$camera_near '
		NR == FNR { x[NR] = $1; next }
		FNR > 1 { pairs += $1 - 1562 >= x[FNR] - near && $1 - 1562 <= x[FNR] + near }
		END { print pairs }' x.txt -)" 19
}

run_cases
