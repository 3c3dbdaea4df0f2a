#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Showing and choosing a device's trigger, and recording by a trigger or a camera's pin.

# The $ signs in single quotes belong to awk.
# shellcheck disable=SC2016

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/recording.sh
. "$HERE/../lib/recording.sh"

triggers_of() {
	for axis; do
		sikoctl get "$axis" trigger
	done | xargs
}

test_a_trigger_is_shown_and_chosen() {
	plug "msa510-ssi; trigger"
	prints clock sikoctl get table trigger
	refuses 0 "until the next boot" sikoctl set table trigger siko-rig
	same "$(cat "$(device_of table)/trigger/current_trigger")" siko-rig
	run 0 sikoctl get table
	has "$out" "trigger                 siko-rig"

	refuses 2 "can only be: clock, siko-rig; a pin needs 'interrupts'" sikoctl set table trigger pin
	refuses 2 "can only be" sikoctl set table trigger siko
	refuses 2 "--save cannot store it" sikoctl set table trigger clock --save
	refuses 1 "only root" setpriv --reuid 65534 sikoctl set table trigger clock
	prints '{"trigger": "siko-rig"}' sikoctl get table trigger --json
	run 0 sikoctl set table trigger Clock
	same "$(cat "$(device_of table)/trigger/current_trigger")" ""
}

# A scan of the bus takes 16 ms, and the trigger fires every 15 ms. If late triggers were served,
# each scan would fall 1 ms further behind.
test_a_bus_behind_too_fast_a_trigger_does_not_drift() {
	plug_clocks
	plug trigger
	fire_every 15000000
	run 3 sikoctl record -c 24 --trigger siko-rig lift table saw-fence press
	every_row 24 'near($1, (NR - 2) * 0.015, 0.0001) && $3 != "" &&
		($2 $4 $5 == "" || near($2 / 10 - $3 / 100, 0.0016, 0.0003))'
	same "$(echo "$out" | grep -c ',5\.15,')" 12
	has "$err" "12 times a device had no scan for a row"
	has "$err" "lift was latched 1.6 ms after table"
	same "$(triggers_of lift table)" "clock clock"

	fire_every 20000000
	run 0 sikoctl record -c 5 --trigger siko-rig lift table saw-fence press

	# Alone, the bus takes each scan that it can, and counts the triggers that it could not serve.
	fire_every 15000000
	run 3 sikoctl record -c 24 --trigger siko-rig --device sikonetz3
	every_row 24 '$2 != ""'
}

test_two_encoders_on_a_trigger_give_one_row_for_each_time_that_it_fires() {
	plug_gantry
	plug trigger
	start sikoctl record -c 3 --trigger siko-rig --difference left,right >rows 2>log
	eventually grep -q "waiting for the trigger siko-rig" log
	for pause in 0 0.1 1.2; do
		sleep $pause
		fire_every 0
	done
	wait "$started" || fail "$(cat log)"
	out=$(cat rows)
	every_row 3 'near($4, 0, 0.1) && (NR < 4 || near($1, 1.3, 0.1))'
}

test_a_device_on_a_trigger_beside_one_on_its_clock_gets_the_nearest_scans() {
	plug_clocks
	plug trigger
	run 0 sikoctl set lift trigger siko-rig
	fire_every 20300000
	run 0 sikoctl record -c 20 lift table
	every_row 20 "$IN_STEP"
	has "$err" "they have no trigger in common"
}

test_each_ending_puts_the_trigger_back() {
	plug_machine
	plug trigger
	fire_every 20000000
	for signal in TERM HUP; do
		start sikoctl record --trigger siko-rig lift table >rows 2>log
		eventually grep -q '^0\.0' rows
		same "$(triggers_of lift table)" "siko-rig siko-rig"
		kill -$signal "$started"
		wait "$started" || fail "$(cat log)"
		same "$(triggers_of lift table)" "clock clock"
		rm rows
	done
	sikoctl record --trigger siko-rig lift table 2>log | head -n 1 >/dev/null
	refuses 1 "cannot write" sh -c 'sikoctl record --trigger siko-rig lift table >/dev/full'
	same "$(triggers_of lift table)" "clock clock"

	# The second device refuses, as another program streams it.
	start sikoctl record -r 10 table >rows 2>log
	eventually grep -q '^0\.0' rows
	refuses 1 "table: trigger: it cannot change" sikoctl record --trigger siko-rig lift table
	same "$(triggers_of lift table)" "clock clock"
	refuses 2 "can only be" sikoctl record --trigger none lift
}

test_a_device_that_comes_back_gets_the_trigger_again() {
	plug "msa510-ssi; trigger"
	spi=$(basename "$(dirname "$(readlink -f "$(device_of table)")")")
	fire_every 50000000
	start sikoctl record --wait -r 20 --trigger siko-rig >rows 2>log
	eventually grep -q '^0\.0' rows
	unbind_encoder table
	eventually grep -q "gone away" log
	echo "$spi" >/sys/bus/spi/drivers/ssi-encoder/bind
	eventually grep -q "is back" log
	prints siko-rig sikoctl get table trigger
	stop "$started"
	prints clock sikoctl get table trigger
	has "$(cat log)" "so --rate does not"
}

plug_camera() {
	line "add msa510-1@7 position=515; add msa111c@8 clock=10000; add aea111-1@9 position=9000"
	encoder clock=100000
	other_encoder 1 clock=100000
	plug "$1"
}

# record_edges COUNT PERIOD-NS STATUS ARGUMENT...: record while the pin sends COUNT edges. Check the
# exit status, and leave $out and $err as "run" does.
record_edges() {
	edges="$1 $2" wanted=$3
	shift 3
	rm -f log
	start sikoctl record -c "${edges% *}" "$@" >rows 2>log
	eventually grep -q "waiting for" log
	echo "train $edges" >"$RIG/pin"
	wait "$started"
	status=$? out=$(cat rows) err=$(cat log)
	[ $status = "$wanted" ] || fail "it gave $status: $out $err"
}

test_each_edge_of_a_pin_gives_one_row() {
	plug_camera "camera-x; camera-y; camera-bus"
	same "$(triggers_of x y lift)" "pin pin pin"
	record_edges 200 1000000 0 --difference x,y x y
	has "$err" "waiting for edges on the pin of x"
	every_row 200 'near($1, (NR - 2) * 0.001, 0.00005) && near($4, 0, 0.025)'

	record_edges 10 25000000 0 x lift saw-fence press
	every_row 10 'near($1, (NR - 2) * 0.025, 0.00005) && near($3 / 10 - $2 / 100, 0.0016, 0.0003)'
}

test_an_edge_that_comes_too_soon_for_the_bus_keeps_its_row() {
	plug_camera "camera-x; camera-bus"
	record_edges 20 10000000 3 lift saw-fence press x
	every_row 20 'near($1, (NR - 2) * 0.01, 0.00005) && $5 != "" && ($3 == "") == NR % 2'
	has "$err" "20 scans, 30 failed readings"
}

test_a_device_without_a_pin_borrows_one_or_adds_its_nearest_scan() {
	plug_camera "camera-y; three"
	record_edges 10 25300000 0 lift y
	every_row 10 'near($1, (NR - 2) * 0.0253, 0.0003) && near($2 / 10, $3 / 100, 0.0082)'
	has "$err" "they have no trigger in common"

	pin=$(cat "$(device_of y)/trigger/current_trigger")
	refuses 2 "lift: its trigger can only be: clock, $pin" sikoctl record --trigger pin y lift
	record_edges 10 25300000 0 --trigger "$pin" lift y
	every_row 10 'near($2 / 10 - $3 / 100, 0.0016, 0.0003)'
	same "$(triggers_of lift y)" "clock pin"
}

test_a_device_with_a_pin_can_be_read_without_edges() {
	plug_camera "camera-x; camera-y"
	run 0 timeout 0.7 sikoctl list
	run 0 sikoctl record -c 5 --trigger clock --difference x,y x y
	every_row 5 'near($1, (NR - 2) * 0.001, 0.0001) && near($4, 0, 0.005)'
	same "$(triggers_of x y)" "pin pin"
}

run_cases
