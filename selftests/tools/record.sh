#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl record across devices, and its further columns.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/recording.sh
. "$HERE/../lib/recording.sh"

# The $ signs in single quotes belong to awk.
# shellcheck disable=SC2016
{
	OWN_TIMES='near($7 - $4, $5 / 100 - $2 / 10, 0.0003) && $4 == $1'
	SPEEDS='NR == 2 ? $3 $6 == "" : near($3, 10, 0.2) && near($6, 100, 2)'
	TURNING='near($3 - first[3], 3600 * $1, 0.2) && (NR == 2 || near($4, 3600, 20))'
}

test_two_devices_share_one_time_base() {
	plug_clocks
	echo monotonic_raw >"$(device_of table)/current_timestamp_clock"
	run 0 sikoctl record -c 20 lift table
	every_row 20 "$IN_STEP"
	run 0 sikoctl record -c 20 --speed --own-time lift table
	has "$out" '"time [s]","lift [mm]","lift speed [mm/s]","lift time [s]","table [mm]","table speed [mm/s]","table time [s]"'
	every_row 20 "($OWN_TIMES) && ($SPEEDS)"
}

test_a_device_that_goes_leaves_empty_cells() {
	plug_clocks
	start sikoctl record -d 3 -r 20 lift table >rows 2>log
	eventually grep -q '^0\.1' rows
	unbind_encoder table
	wait "$started"
	same $? 1
	has "$(cat log)" "the stream of table has ended"
	same "$(grep -v ^sikoctl: log)" ""
	tail -n 1 rows | grep -qE '^2\.9[0-9]*,[0-9.]+,$|^3\.0+,[0-9.]+,$' || fail "$(tail -n 1 rows)"
}

test_three_recordings_share_a_bus() {
	plug_machine
	recorders=
	for axis in saw-fence lift press; do
		start sikoctl record -c 150 -r 50 $axis >$axis.csv 2>$axis.log
		recorders="$recorders $started"
	done
	for recorder in $recorders; do
		wait "$recorder" || fail "$(cat ./*.log)"
	done
	same "$(cut -s -d , -f 2 saw-fence.csv lift.csv press.csv | grep -v mm | uniq -c | xargs)" \
		"150 5.15 150 -0.465 150 9.000"
}

test_a_recording_names_the_program_that_is_in_its_way() {
	plug_machine
	start iio_readdev -T 0 -b 1 sikonetz3 >data 2>/dev/null
	eventually test -s data
	refuses 1 "iio_readdev (process $started)" sikoctl record -c 1 lift
}

test_with_wait_a_recording_goes_on_through_a_replug() {
	plug_machine
	start sikoctl record --wait -r 20 lift >rows 2>log
	eventually grep -q ,-0.465 rows
	plug none
	eventually grep -q ',$' rows
	line "set 8 position=1000"
	plug three
	eventually grep -q ,1.000 rows
	stop "$started"
	same $? 3
	same "$(sed '1d; s/.*,/at=/' rows | uniq | xargs)" "at=-0.465 at= at=1.000"
	has "$(cat log)" "lift has gone away; waiting for it"
	has "$(cat log)" "lift is back"
}

# Ten turns a second
plug_turning() {
	encoder "bits=13 gray=0 ring=8192 speed=81920"
	plug binary-13
	name=$(cat /sys/bus/iio/devices/*/in_angl0_label)
}

test_an_angle_goes_on_past_the_wrap() {
	plug_turning
	run 0 sikoctl record -c 50 -r 100 --unwrap --speed
	has "$out" "\"$name unwrapped [deg]\""
	every_row 50 "\$2 < 360 && $TURNING"
}

test_a_ring_on_the_bus_goes_on_past_the_wrap() {
	line "add msac501@7 position=3590"
	plug msac501
	start sikoctl record -d 1 -r 20 --unwrap >rows 2>log
	eventually grep -q 359.0 rows
	line "set 7 position=10"
	wait "$started" || fail "$(cat log)"
	has "$(tail -n 1 rows)" ",1.0,361.0"
}

# Four bad frames make three readings fail, as the first reading is tried twice. That leaves 40 ms
# without a position.
record_with_a_gap() {
	start sikoctl record -c 100 -r 100 --unwrap --speed >rows 2>log
	# By then the lead-in frames have ended, and a reading takes one frame.
	eventually grep -q '^0\.3' rows
	encoder "high-from=0 for-frames=4"
	wait "$started"
	same "$(grep -c '^[0-9.]*,,,$' rows)" 3
	out=$(sed -n '1,2p; $p' rows)
}

test_a_gap_ends_the_count_unless_the_speed_limit_bridges_it() {
	plug_turning
	record_with_a_gap
	has "$(cat log)" "could have made a turn unseen"
	every_row 2 "NR == 2 || (\$2 != \"\" && \$3 == \"\" && near(\$4, 3600, 20))"

	# At this limit, half a turn takes 46 ms. Even on the sanitizer kernel, the gap is shorter.
	run 0 sikoctl set "$name" speed_limit 650rpm
	record_with_a_gap
	every_row 2 "$TURNING"
}

test_the_highest_rate_of_an_encoder() {
	encoder "biss bits=26 position=20000"
	plug biss-26
	rate=$(sed 's/.* //; s/]//' "$(device_of table)/sampling_frequency_available")
	[ "${rate%.*}" -gt 20000 ] || fail "it offers only $rate Hz"
	# The emulated CPU need not keep up with that rate.
	out=$(sikoctl record -c 200 -r "$rate" 2>log)
	has "$(cat log)" "200 scans, 0 failed readings; lost: 0 on a full buffer"
	every_row 200 "\$2 == 1"
}

test_for_a_german_spreadsheet() {
	line "add msa111c@7 position=-1500; add msa111c@8"
	plug accents
	date -s @1700000000 >/dev/null
	run 0 env TZ=CET-1 sikoctl record -c 1 --german --absolute-time 7
	same "$(echo "$out" | sed -E 's/:2[0-9],[0-9]{6};/;/')" \
		"$(printf '\357\273\277"time [s]";"date";"Säge [mm]"\r\n0,000000;14.11.2023 23:13;-1,500\r')"
}

test_a_plot_says_what_it_lacks_before_it_records() {
	plug_machine
	refuses 1 "needs gnuplot" sikoctl record --plot run.svg lift
	same "$out" ""
	refuses 2 "takes a FILE.svg" sikoctl record --plot lift
}

run_cases
