#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Axes of several devices at one instant, and their difference: record, watch and list.

# The $ signs in single quotes belong to awk.
# shellcheck disable=SC2016

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/recording.sh
. "$HERE/../lib/recording.sh"

NOBODY="setpriv --reuid 65534 --regid 65534 --clear-groups"

# ticks SECONDS: print a condition for every_row, which says that the rows are SECONDS apart.
ticks() {
	echo "near(\$1, (NR - 2) * $1, 0.0002)"
}

test_the_sides_of_a_moving_gantry_are_latched_together() {
	plug_gantry
	echo 500 >"$(device_of left)/in_distance0_calibbias"
	run 0 sikoctl record -c 50 --difference left,right
	has "$out" '"time [s]","left [mm]","right [mm]","left - right [mm]"'
	every_row 50 "$(ticks 0.001) && "'near($4, 0.5, 0.025) && near($4, $2 - $3, 0.00001)'
}

test_rates_that_are_no_multiples_give_full_rows_at_the_lower() {
	plug_gantry
	echo 300 >"$(device_of right)/sampling_frequency"
	run 0 sikoctl record -c 20 left right
	every_row 20 "$(ticks 1/300) && "'near($2, $3, 0.025)'
}

test_a_bus_of_three_beside_an_encoder_gets_a_rate_that_it_holds() {
	plug_clocks
	run 0 sikoctl record -c 20 lift table saw-fence press
	every_row 20 "$(ticks 0.02) && "'near($2 / 10, $3 / 100, 0.0002) && $4 $5 == "5.159.000"'
	same "$(echo "$err" | wc -l)" 1
	prints 100.000000 sikoctl get lift sampling_frequency
}

test_a_slow_port_gets_a_lower_rate() {
	line "port pl011"
	plug_clocks
	run 0 sikoctl record -c 10 lift table saw-fence press
	every_row 10 "$(ticks 0.025) && "'$2 != "" && $3 != ""'
}

test_a_missed_tick_leaves_its_cells_empty() {
	plug_clocks
	run 3 sikoctl record -c 20 -r 100 --difference lift,table lift table saw-fence press
	every_row 20 "$(ticks 0.01) && "'$3 != "" &&
		(NR % 2 ? $2 $4 $5 $6 == "" : near($2 / 10, $3 / 100, 0.0002) && $6 != "")'
	has "$err" "10 times a device had no scan for a row"
}

test_one_device_keeps_its_flat_out_rate() {
	plug_machine
	run 0 sikoctl record -c 20 --device sikonetz3
	every_row 20 'NR < 21 || near($1, 19 * 0.016, 0.005)'
}

# At slow rates, two encoders latch up to 27 µs apart, and more if the kernel stalls. So this case
# allows the 0.25 ms that the manual counts as one instant. The gantry moves 0.25 mm in that time.
test_a_slow_recording_starts_at_once_and_then_keeps_its_ticks() {
	plug_gantry
	run 0 sikoctl record -c 3 -r 0.8 --difference left,right
	every_row 3 'near($4, 0, 0.25) && (NR < 4 ? (before = $1) <= 1.25 : near($1 - before, 1.25, 0.001))'
}

# The library takes a driver without a writable file "synchronous" for an older driver.
test_with_an_older_driver_rows_are_full_and_say_how_far_they_are_off() {
	plug_clocks
	chmod a-w "$(device_of lift)"/buffer?/synchronous
	run 0 sikoctl record -c 20 lift table saw-fence press
	every_row 20 "$IN_STEP"
	has "$err" "an older driver"
	has "$err" "were latched up to 0."

	run 3 sikoctl record -c 20 --own-time --difference lift,table lift table saw-fence press
	every_row 20 'near($3, $5, 0.000099) ? $8 != "" : near($3, $5, 0.000101) || $8 == ""'
	has "$err" "a difference is empty"
}

test_a_side_that_goes_and_comes_back_is_in_step_again() {
	plug_gantry
	spi=$(basename "$(dirname "$(readlink -f "$(device_of left)")")")
	start sikoctl record --wait -r 20 --difference left,right >rows 2>log
	eventually grep -q '^0\.1' rows
	unbind_encoder left
	eventually grep -q ',,[0-9.]*,$' rows
	echo "$spi" >/sys/bus/spi/drivers/ssi-encoder/bind
	eventually grep -q "left is back" log
	stop "$started"
	same $? 3
	out=$(cat rows)
	every_row $(($(wc -l <rows) - 1)) \
		"$(ticks 0.05) && "'$3 != "" && ($2 $4 == "" || near($4, 0, 0.025))'
	same "$(sed '1d; s/.*,$/empty/; s/.*[0-9]$/full/' rows | uniq | xargs)" "full empty full"
}

test_a_difference_of_other_resolutions_in_any_unit() {
	plug_machine
	prints '"time [s]","lift [mm]","saw-fence [mm]","saw-fence - lift [mm]"
0.000000,-0.465,5.15,5.615' sikoctl record -c 1 lift --difference "Saw Fence, 8"
	line "set 7 position=2540; set 8 position=0"
	run 0 sikoctl record -c 1 --unit in --german --difference 7,8 --difference 8,7 7
	has "$out" '"saw-fence - lift [in]";"lift - saw-fence [in]"'
	has "$out" ";1,000000;-1,000000"
	line "set 8 off-tape"
	run 3 sikoctl record -c 1 --difference 7,8 7
	has "$out" ",25.40,,"
	has "$err" " 1 failed readings"
}

plug_angles() {
	other_encoder 2 "bits=12 position=3590"
	other_encoder 3 "bits=24 position=7010"
	plug "roller; many-turns"
}

test_angles_go_the_short_way_and_labels_stay_text() {
	printf '#!/bin/sh\ncat\n' >gnuplot
	chmod +x gnuplot
	plug_angles
	run 0 env PATH="$PWD:$PATH" sikoctl record -c 1 --plot script.svg \
		--difference =drum,rear,roller
	has "$out" "\"'=drum,rear - roller [deg]\""
	has "$out" ",359.0,2523.60,4.60"
	has "$(cat script.svg)" "set title '=drum,rear - roller [deg]'"
	has "$(cat script.svg)" "0.000000 4.6 NaN"
	run 0 sikoctl watch -c 1 --json --difference 'roller,"=drum,rear"'
	has "$out" '"label": "roller - =drum,rear", "fault": "none", "position": {"counts": -460, "value": -4.60, "unit": "deg"}'
}

test_a_difference_that_makes_no_sense_is_refused() {
	plug_angles
	plug msa510-ssi
	for command in record watch; do
		refuses 2 "table is in mm and roller is in deg" \
			sikoctl $command -c 1 --difference table,roller
	done
	refuses 2 "has table twice" sikoctl record -c 1 --difference table,Table
	refuses 2 "no axis is called 'chair'" sikoctl record -c 1 --difference table,chair
	refuses 2 "two axes with a comma" sikoctl record -c 1 --difference table
	refuses 2 "two axes with a comma" sikoctl record -c 1 --difference a,b,c
}

# differences: for each difference that watch printed, print 1 if it is below 0.025 mm, and 0 if it
# is not. If the difference has no value, print the last word of its line.
differences() {
	echo "$out" | awk '$3 == "-" && $4 != "-" { print $5 == "-" ? $NF : $5 * $5 < 0.025 * 0.025 }' | xargs
}

test_watch_shows_the_difference_of_a_moving_gantry() {
	plug_gantry
	run 0 sikoctl watch -c 3 -i 20ms --difference left,right
	same "$(differences)" "1 1 1"
	start sikoctl record -r 50 left >rows 2>log
	eventually grep -q '^0\.0' rows
	run 0 sikoctl watch -c 3 -i 20ms --difference left,right
	same "$(differences)" "1 1 1"
	stop "$started" || fail "$(cat log)"
}

test_a_user_who_may_not_stream_gets_a_difference_only_at_rest() {
	plug_gantry
	# shellcheck disable=SC2086
	refuses 3 "by root or the group siko" $NOBODY sikoctl watch -c 1 --difference left,right
	same "$(differences)" not-together
	encoder "speed=0 position=10"
	other_encoder 1 "speed=0 position=0"
	# shellcheck disable=SC2086
	run 0 $NOBODY sikoctl watch -c 1 --difference left,right
	same "$(differences) $err" "1 "
}

# listed_skew: print the time between the latches of lift and table, in whole steps of 0.2 ms. The
# axes must be those of plug_clocks.
listed_skew() {
	echo "$out" | awk '$1 == "lift" { lift = $5 / 10 } $1 == "table" { table = $5 / 100 }
		END { print int((lift > table ? lift - table : table - lift) / 0.0002) }'
}

test_list_reads_a_bus_and_an_encoder_at_one_instant() {
	plug_clocks
	run 0 sikoctl list
	same "$(listed_skew) $err" "0 "

	# A silent sensor is left out of that instant once it is known to be silent.
	line "set 9 power=0"
	run 3 sikoctl list
	has "$out" no-reply
	run 3 sikoctl list
	same "$(listed_skew) $err" "0 "
}

test_list_leaves_a_busy_bus_and_a_waiting_device_alone() {
	plug_clocks
	plug trigger
	run 0 sikoctl set table trigger siko-rig
	start sikoctl record -r 50 lift >rows 2>log
	eventually grep -q '^0\.0' rows
	run 0 timeout 0.7 sikoctl list
	same "$(echo "$out" | grep -c 'mm  none') $err" "4 "
	same "$(cat "$(device_of lift)"/buffer2/in_distance?_en | xargs)" "0 0 0"
	stop "$started" || fail "$(cat log)"
}

test_watch_makes_no_change_fail() {
	plug_machine
	plug trigger
	start sikoctl watch -i 1ms --difference lift,table saw-fence >watched
	eventually grep -q 'lift - table' watched
	for change in 0.1mm,siko-rig 0.01mm,clock 0.1mm,siko-rig 0.01mm,clock; do
		run 0 sikoctl set saw-fence scale "${change%,*}"
		run 0 sikoctl set table trigger "${change#*,}"
	done
}

run_cases
