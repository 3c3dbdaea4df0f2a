#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Screws, drums and gears of real machines through sikoctl: calibrating, trimming and recording.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

# machine SET-UP BITS COUNT
machine() {
	leave_no_files
	encoder "bits=$2 position=$3"
	plug "$1"
}

# near AXIS POSITION TOLERANCE
near() {
	run 0 sikoctl get "$1" position
	echo "$out" | awk "{ exit \$1 < $2 - $3 || \$1 > $2 + $3 }" || fail "$1 reads $out, not $2"
}

test_a_ball_screw_passes_the_end_of_its_count() {
	machine screw-required 25 33546240
	prints 33546240 sikoctl get screw sensor_raw
	is_blocked screw
	prints "screw now reads 100.0000 mm" sikoctl calibrate screw 100mm
	reads_at 8192 screw "110.0000 mm"
}

test_a_value_between_two_counts_is_rounded() {
	machine ball-screw 25 5000
	refuses 0 "123.4mm lies between two counts; the nearest is taken, 123.4003 mm" \
		sikoctl calibrate screw 123.4mm
	reads screw "123.4003 mm"
	refuses 0 "the nearest is taken, 0.4999 mm" sikoctl set screw rising_hysteresis 0.5mm
	same "$(cat "$(device_of screw)"/events/*rising_hysteresis)" 819

	# What sikoctl shows can be typed again.
	run 0 sikoctl calibrate screw 123.4003mm --save
	same "$err" "sikoctl: screw: stored in $CONF"
	sed -i 's/^rising_hysteresis.*/rising_hysteresis = 0,7 mm/' $CONF
	refuses 0 "0,7 mm lies between two counts; the nearest is taken, 0.7001 mm" sikoctl restore
	sed -i 's/^rising_hysteresis.*/rising_hysteresis = 0.7/' $CONF
	refuses 2 "not a whole number of counts" sikoctl restore
}

test_a_gear_and_a_tape_give_angles_past_a_turn() {
	machine geared-table 25 24000000
	reads table "11718.7500 deg"
	encoder "bits=24 position=13721600"
	plug "none; tape-stage"
	reads stage "3350.0000 deg"
}

test_a_turn_that_is_no_whole_number_of_counts_is_exact() {
	machine prime-gear 12 0
	name=$(cat /sys/bus/iio/devices/*/in_angl0_label)
	# 2,738,000 counts of 360 x 19 / (127 x 4096) degrees. Whole steps would be 0.6 degrees off.
	run 0 sikoctl calibrate "$name" 2738000counts
	reads "$name" "36001.938 deg"
}

test_a_winch_takes_its_measured_scale() {
	machine winch 25 0
	run 0 sikoctl calibrate winch 0
	run 0 sikoctl set winch rising_limit 900mm
	run 0 sikoctl set winch scale 59.00234nm
	has "$err" "this is not stored"
	reads_at 10000000 winch "590.02340 mm"
	refuses 0 "now reads 590.41150 mm, and read 590.02340 mm before" \
		sikoctl set winch scale 59.04115 nm
	has "$(sikoctl get winch rising_limit)" 899.999
	run 0 sikoctl doctor
	has "$out" "its scale is lost at the next boot"

	refuses 2 "a bare number is in metres or radians" sikoctl set winch scale 59.04115
	refuses 2 "1000 times the described 0.000059 mm a count" sikoctl set winch scale 59um
	refuses 2 "a scale must be above 0" sikoctl set winch scale -59nm
	refuses 2 "takes only: 0.000059 mm" sikoctl set winch nominal_scale 60nm
	run 0 sikoctl set winch scale 59nm
	reads winch "590.000000 mm"
}

test_an_off_centre_magnet_is_corrected() {
	machine magnet-chip 16 0
	printf '%s\n' "shown [deg],true [deg]" 0,0 90.43,90 180,180 269.03,270 >errors.csv
	run 0 sikoctl correct magnet errors.csv --save
	boot magnet-chip
	reads_at 16462 magnet "90.000000 deg"
	reads_at 48975 magnet "270.000000 deg"
}

test_after_a_trim_both_places_read_true() {
	machine draw-wire 24 16770000
	run 0 sikoctl set wire count_direction down
	run 0 sikoctl calibrate wire 3000mm --save
	boot draw-wire
	# The wire is drawn in, across the end of the count.
	encoder position=33000
	run 0 sikoctl trim wire 1 m
	has "$out" "from the calibrated place at 3000.00 mm to this place at 1000.00 mm"
	has "$err" "this is not stored"
	near wire 1000 0.05
	encoder position=16770000
	near wire 3000 0.05

	# The calibrated place still serves for a better measurement.
	encoder position=53000
	run 0 sikoctl trim wire 0 --save
	boot draw-wire
	near wire 0 0.05
}

# no_trim COUNT POSITION MESSAGE: check that a trim at COUNT is refused, and changes no scale.
no_trim() {
	encoder position="$1"
	refuses 2 "$3" sikoctl trim wire "$2"
	same "$(sikoctl get wire scale)" "$(sikoctl get wire nominal_scale)"
}

test_a_trim_that_is_far_off_names_the_probable_cause() {
	machine draw-wire 24 0
	run 0 sikoctl calibrate wire 0
	# 20480 counts are 1000 mm.
	no_trim 900 44mm "too close, and must be at least 48.83 mm apart"
	no_trim 3 1m "has hardly moved"
	no_trim 20480 0 "that of the second place"
	no_trim 20480 -1m "it counts the other way"
	no_trim 20480 1000in "inches and millimetres"
	no_trim 20480 100mm "a unit or a decimal point"
	no_trim 20480 3150mm "diameter and its circumference"
	no_trim 20480 2m "number of bits or steps"
	no_trim 20480 1101mm "wrong travel-per-revolution-nanometers or gear-ratio"
	no_trim 20480 1000 "a unit is needed"
	no_trim 20480 90deg "unknown unit"
	encoder position=0
	run 0 sikoctl calibrate wire 400mm
	no_trim 20480 1400cm "the position has a wrong unit"
	run 0 sikoctl set wire range_start -818700mm
	no_trim 20480 1400mm "wraps between the two places"
}

test_a_trim_never_guesses_the_first_place() {
	machine draw-wire 24 0
	no_trim 20480 1m "does not tell where it was calibrated"
	for change in "calibration_value 5mm" "calibbias 5mm" "direction down" "correction (5 5)"; do
		encoder position=0
		run 0 sikoctl calibrate wire 0
		run 0 sikoctl set wire "${change%% *}" "${change#* }"
		no_trim 20480 1m "has changed since it was calibrated"
	done
	run 0 sikoctl uncalibrate wire
	no_trim 20480 1m "it is uncalibrated"

	line "add msa111c@7"
	plug msa111c
	refuses 2 "only an SSI or BiSS-C encoder" sikoctl trim 7 1m
}

test_a_stream_keeps_its_scale() {
	machine draw-wire 24 0
	run 0 sikoctl calibrate wire 0
	encoder position=20480
	start sikoctl record -r 20 wire >rows 2>&1
	eventually grep -q ,1000.00 rows
	refuses 1 "while the buffer is enabled" sikoctl trim wire 1010mm
}

test_the_end_of_the_count_is_warned_of_until_it_is_cured() {
	machine msa510-ssi 24 8388000
	refuses 0 "at 106.08 mm its position would jump by 167772.16 mm" sikoctl calibrate table 100mm
	run 0 sikoctl doctor
	cure=$(echo "$out" | sed -n "s/^note.*near the end of its count.* run '\(.*\)'$/\1/p")
	# shellcheck disable=SC2086
	run 0 $cure
	boot msa510-ssi
	reads_at -8388000 table "112.16 mm"
	prints "ok      table: msa510-1-ssi reads 112.16 mm" sikoctl doctor

	encoder "bits=25 position=100"
	rm $CONF
	rebind ball-screw
	run 0 sikoctl doctor
	has "$out" "calibrate it, which puts the jump half a range away"
}

test_counted_turns_need_a_speed_that_the_wire_can_follow() {
	encoder ring=4096
	machine counted-turn 12 100
	refuses 2 "sikoctl set spindle speed_limit SPEED" sikoctl calibrate spindle 0
	run 3 sikoctl doctor
	has "$out" "before that, set its speed_limit"
	refuses 2 "cannot be read often enough" sikoctl set spindle speed_limit 9000000rpm
	run 0 sikoctl set spindle speed_limit 60rpm --save
	run 0 sikoctl calibrate spindle 0
	same "$err" ""
	refuses 2 "only 'sikoctl calibrate' sets that" sikoctl set spindle calibbias 0

	# Far more counts than 32 bits hold
	run 0 sikoctl calibrate spindle 5000000000counts
	encoder speed=2048
	run 0 sikoctl record -c 3 -r 2 --speed spindle
	echo "$out" | tail -n 1 | grep -qE '^[0-9.]+,439453[0-9]{3}\.[0-9]+,(179|180)\.' || fail "$out"
}

test_the_speed_of_a_screw_goes_on_across_its_wrap() {
	encoder ring=33554432
	machine ball-screw 25 $((33554432 - 20000))
	encoder speed=16384
	run 0 sikoctl record -c 30 -r 10 --speed --unwrap screw
	echo "$out" | awk -F , 'NR > 2 && ($3 < 9.9 || $3 > 10.1) && ($4 < 9.9 || $4 > 10.1) { exit 1 }
		NR == 2 { first = $2 } END { if (first < 20000 || $2 > 100) exit 1 }' || fail "$out"
}

run_cases
