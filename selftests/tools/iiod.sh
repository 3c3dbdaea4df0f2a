#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl on a remote board, through libiio's daemon.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/recording.sh
. "$HERE/../lib/recording.sh"

test_two_devices_through_iiod() {
	plug_clocks
	# One of an encoder's first readings takes 2 ms. Get past it with a local recording.
	run 0 sikoctl record -c 1 lift table
	start_iiod
	eventually sikoctl -u 127.0.0.1 get table position
	run 0 sikoctl -u 127.0.0.1 record -c 20 lift table
	every_row 20 "$IN_STEP"
	has "$(cat "$(device_of table)/current_timestamp_clock")" realtime
	refuses 2 "run sikoctl on that board" sikoctl -u 127.0.0.1 set lift rising_limit 1mm
}

test_a_device_that_iiod_has_lost_hides_no_other() {
	plug_machine
	start_iiod
	eventually sikoctl -u 127.0.0.1 get table position
	unbind_encoder table
	run 3 sikoctl -u 127.0.0.1 list
	has "$out" "-0.465 mm"
	has "$err" "has gone away"
	has "$err" "restart it"
	run 3 sikoctl -u ip:127.0.0.1 doctor
	has "$out" "ok      lift"
	has "$out" "has gone away"
	run 0 sikoctl -u 127.0.0.1 record -c 2 lift
	has "$out" ",-0.465"
	refuses 2 "out of reach" sikoctl -u 127.0.0.1 calibrate lift 1mm --save
	prints "-0.465 mm" sikoctl get lift position
}

run_cases
