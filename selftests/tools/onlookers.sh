#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What list, get, watch and record show while another command changes an axis.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

plug_fence_at_500_mm() {
	plug_machine
	line "set 7 position=50000"
}

look_again_and_again() {
	until [ -e enough ]; do
		sikoctl get saw-fence position
		sikoctl list | grep saw-fence
	done
}

test_a_new_scale_never_shows_with_an_old_count() {
	plug_fence_at_500_mm
	start look_again_and_again >looked 2>/dev/null
	looker=$started
	start sikoctl watch -i 10ms saw-fence >watched
	eventually grep -q 500.00 watched
	for scale in 0.1mm 0.01mm 0.1mm 0.01mm 0.1mm; do
		run 0 sikoctl set saw-fence scale $scale
		sleep 0.1
	done
	eventually grep -q '500\.0 mm' looked
	touch enough
	wait "$looker"
	stop "$started"
	same "$(cat looked watched | grep -oE -- '-?[0-9.]+ mm(/s)?' | LC_ALL=C sort -u | xargs)" \
		"0.0 mm/s 500.0 mm 500.00 mm"
}

# record runs gnuplot once before it starts to scan. This fake gnuplot changes the scale just then.
test_a_scale_that_changes_before_the_first_scan_fits_the_rows_and_the_plot() {
	cat >gnuplot <<-'END'
		#!/bin/sh
		sikoctl set saw-fence scale 0.1mm >/dev/null 2>&1
		cat
	END
	chmod +x gnuplot
	plug_fence_at_500_mm
	run 0 env PATH="$PWD:$PATH" sikoctl record -c 3 --plot script.svg saw-fence
	same "$(echo "$out" | sed '1d; s/.*,//' | xargs)" "500.0 500.0 500.0"
	same "$(grep -c '^[0-9.]* 500 NaN$' script.svg)" 3
}

test_the_scale_stays_during_a_recording() {
	plug_fence_at_500_mm
	start sikoctl record -r 20 saw-fence >rows 2>log
	eventually grep -q 500.00 rows
	refuses 1 "buffer" sikoctl set saw-fence scale 0.1mm
	sleep 0.2
	stop "$started"
	same "$(sed '1d; s/.*,//' rows | sort -u | xargs)" 500.00
}

# limit_is_seen_at_once POSITION STATE: move lift, and check its limit's state 0.2 s later.
limit_is_seen_at_once() {
	line "set 8 position=$1"
	sleep 0.2
	same "$(cat "$(device_of lift)/in_distance8_limit")" "$2"
}

test_a_slow_recording_slows_no_limit_and_is_not_saved() {
	plug_machine
	trap 'rm -rf /etc/sikoctl' EXIT
	run 0 sikoctl set lift rising_limit 1mm
	start sikoctl record -r 0.1 saw-fence >rows
	eventually grep -q 5.15 rows
	limit_is_seen_at_once 2000 rising
	run 0 sikoctl set lift rising_limit 1.5mm --save
	has "$(cat /etc/sikoctl/settings.conf)" "sampling_frequency = 100.000000"

	kill -KILL "$started"
	wait "$started" 2>/dev/null
	limit_is_seen_at_once 0 none
	prints 100.000000 sikoctl get lift sampling_frequency
}

test_a_calibration_gives_a_still_axis_no_speed() {
	plug_machine
	start sikoctl record -r 20 --speed saw-fence table >rows 2>log
	eventually grep -q '^0\.1' rows
	run 0 sikoctl calibrate saw-fence 100mm
	run 0 sikoctl calibrate table 200mm
	eventually grep -q ',100\.00,0\.00,200\.00,0\.00$' rows
	stop "$started"
	same "$(awk -F , 'NR > 1 { print $3; print $5 }' rows | sort -u | xargs)" 0.00
}

run_cases
