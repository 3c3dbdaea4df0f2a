#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl on a remote board, through libiio's daemon. Put every case that needs iiod here.
# Most other tests of the tools also run on the sanitizer kernel, which has no network.

# The $ signs in single quotes belong to awk.
# shellcheck disable=SC2016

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

# iiod's own work can delay a latch. Latches up to 0.25 ms apart count as one instant, and the
# gantry moves 0.25 mm in that time.
test_differences_and_triggers() {
	plug_gantry
	plug trigger
	start_iiod
	eventually sikoctl -u 127.0.0.1 get left position
	run 0 sikoctl -u 127.0.0.1 record -c 10 -r 50 --difference left,right
	every_row 10 'near($4, 0, 0.25) && near($1, (NR - 2) * 0.02, 0.0002)'

	run 0 sikoctl -u 127.0.0.1 set left trigger siko-rig
	prints siko-rig sikoctl -u 127.0.0.1 get left trigger
	refuses 2 "can only be: clock, siko-rig" sikoctl -u 127.0.0.1 set left trigger pin
	fire_every 30000000
	run 0 sikoctl -u 127.0.0.1 record -c 10 --trigger siko-rig --difference left,right
	every_row 10 'near($4, 0, 0.1) && near($1, (NR - 2) * 0.03, 0.0002)'
	prints siko-rig sikoctl get left trigger
	prints clock sikoctl get right trigger
}

test_a_full_correction_table_is_loaded() {
	encoder bits=25 position=33546240
	plug ball-screw
	run 0 sikoctl calibrate screw 100mm
	echo 'shown [mm],true [mm]' >screw.csv
	seq 101 228 | sed 's/.*/&,&.5/' >>screw.csv
	run 0 sikoctl correct screw screw.csv
	table=$(sikoctl get screw correction)
	same "$(echo "$table" | wc -l)" 128

	start_iiod
	eventually sikoctl -u 127.0.0.1 correct screw off
	prints off sikoctl get screw correction
	run 0 sikoctl -u 127.0.0.1 correct screw screw.csv
	prints "$table" sikoctl get screw correction
}

test_a_full_table_can_be_restored_but_not_saved() {
	sample=$HERE/data/settings-3.conf
	encoder "bits=24 position=1020000"
	plug draw-wire
	table=$(seq 10000000 50000 16350000 | sed 's/$/ -1000/')
	run 0 sikoctl set wire correction "$table"
	run 0 sikoctl save file
	start_iiod
	eventually sikoctl -u 127.0.0.1 get wire
	refuses 1 "too long for iiod" sikoctl -u 127.0.0.1 save other
	run 0 sikoctl -u 127.0.0.1 restore "$sample"
	prints "$(grep -v ^rising "$sample")" sikoctl -u 127.0.0.1 save -
	run 0 sikoctl -u 127.0.0.1 restore file
	prints "$table" sikoctl get wire correction
	refuses 1 "run sikoctl there" sikoctl -u 127.0.0.1 trim wire 1m
}

run_cases
