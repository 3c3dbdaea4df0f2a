#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl correct, on the rig's encoder.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$(dirname "$0")/../lib/settings.sh"

MAGNET=$HERE/data/magnet.csv

# reads LABEL COUNT POSITION: move the encoder to COUNT, and check that the axis reads POSITION.
reads() {
	encoder "position=$2"
	prints "$3" sikoctl get "$1" position
}

table_of() {
	cat "$(device_of "$1")"/in_*_correction
}

# Plug in a screw of 5 mm pitch and 8192 counts a turn. It is calibrated to 100 mm one turn before
# the end of the encoder's count.
plug_screw() {
	encoder bits=25 position=33546240
	plug ball-screw
	run 0 sikoctl calibrate screw 100mm
	printf '%s\n' 'shown [mm],true [mm]' 120,120.625 100,100 >screw.csv
}

# magnet_is_true DEGREES: check that at each measured place the axis reads the true angle plus
# DEGREES, to within a count.
magnet_is_true() {
	raw=$(device_of magnet)/in_angl0_raw
	tail -n +4 "$MAGNET" | tr ',;' '. ' |
		awk -v zero="$1" '{ printf "%.0f %.0f\n", $2 * 65536 / 360, ($3 + zero) * 65536 / 360 }' >places
	same "$(wc -l <places)" 24
	while read -r count wanted; do
		encoder "position=$count"
		read -r got <"$raw"
		[ $(((got - wanted + 2 * 65536 + 1) % 65536)) -le 2 ] || fail "$got, not $wanted"
	done <places
}

test_an_off_centre_magnet_is_corrected_also_after_a_new_zero() {
	encoder bits=16
	plug magnet-chip
	run 0 sikoctl correct magnet "$MAGNET"
	has "$out" "magnet: the largest error (shown - true) of 24 points is -0.97 deg, at 269.03 deg"
	has "$err" "not stored"
	magnet_is_true 0

	# The axis truly stands at 270 degrees there.
	table=$(table_of magnet)
	encoder position=48975
	run 0 sikoctl calibrate magnet 0deg
	same "$(table_of magnet)" "$table"
	magnet_is_true -270
}

test_a_screw_is_corrected_over_the_encoder_s_end_and_holds_its_end_values() {
	plug_screw
	run 0 sikoctl correct screw screw.csv
	has "$out" "of 2 points is -0.625 mm, at 120 mm"
	reads screw 33538048 "95.0000 mm"
	reads screw 8192 "110.3125 mm"
	reads screw 24576 "120.6250 mm"
	reads screw 106496 "170.6250 mm"
	run 0 sikoctl correct screw off
	reads screw 24576 "120.0000 mm"
}

test_a_screw_that_counts_down_with_a_trimmed_scale() {
	plug_screw
	run 0 sikoctl set screw count_direction down
	run 0 sikoctl set screw scale 0.000625mm
	encoder position=16000
	run 0 sikoctl calibrate screw 100mm
	run 0 sikoctl correct screw screw.csv
	reads screw 0 "110.312500 mm"
	reads screw 33538432 "120.625000 mm"
}

test_a_linear_encoder() {
	encoder position=-12000
	plug msa510-ssi
	printf 'shown;true\n-120 mm;-120,5 mm\n0;0,1 mm\n' >table.csv
	run 0 sikoctl correct table table.csv
	reads table -6000 "-60.20 mm"
	echo '900 m;900 m' >>table.csv
	refuses 2 "table.csv:4: the axis cannot show 900000.00 mm" sikoctl correct table table.csv
}

test_a_linear_encoder_that_has_been_told_to_wrap() {
	encoder position=-12000
	plug msa510-ssi
	run 0 sikoctl set table range_start 0
	printf '%s\n' shown/mm,true/mm 167652.16,167651 10,10 >table.csv
	run 0 sikoctl correct table table.csv
	reads table -12000 "167651.00 mm"
}

test_counted_turns_repeat_the_table() {
	encoder bits=12 position=0
	plug counted-turn
	run 0 sikoctl set spindle speed_limit 6000rpm
	run 0 sikoctl calibrate spindle 720deg
	printf '%s\n' shown/deg,true/deg 720,720 450,461.25 >turn.csv
	run 0 sikoctl correct spindle turn.csv
	same "$(table_of spindle | xargs)" "0 0 1024 128"
	reads spindle 16 "721.58 deg"
}

test_loading_twice_changes_nothing_and_says_what_shown_means() {
	plug_screw
	run 0 sikoctl correct screw screw.csv
	case $err in *replaces*) fail "$err" ;; esac
	table=$(table_of screw)
	run 0 sikoctl correct screw screw.csv
	has "$err" "replaces the old table"
	same "$(table_of screw)" "$table"
}

test_a_saved_table_outlasts_a_reboot_and_so_does_its_removal() {
	leave_no_files
	plug_screw
	run 0 sikoctl correct screw screw.csv --save
	has "$err" "stored in $CONF"
	boot ball-screw
	reads screw 24576 "120.6250 mm"
	run 0 sikoctl correct screw OFF --save
	boot ball-screw
	reads screw 24576 "120.0000 mm"
}

test_the_old_table_stays_after_each_refusal() {
	leave_no_files
	plug_screw
	run 0 sikoctl correct screw screw.csv
	table=$(table_of screw)

	{ cat screw.csv && echo 110,121; } >bad.csv
	refuses 2 "bad.csv:4: this line and line 2 would make" sikoctl correct screw bad.csv
	{ cat screw.csv && seq 201 327 | sed 's/.*/&,&/'; } >bad.csv
	refuses 2 "bad.csv:130: the file has 129 points" sikoctl correct screw bad.csv
	printf 'shown [mm];true [mm]\n1,234;1,236\n' >bad.csv
	refuses 2 "bad.csv:2: shown '1,234': its mark could be" sikoctl correct screw bad.csv
	refuses 2 "magnet.csv:4: Shown '0,16': '°' is not a unit" sikoctl correct screw "$MAGNET"
	refuses 1 "absent.csv: No such file" sikoctl correct screw absent.csv
	printf '%s\n' 'shown,true' 0,0 >other.csv
	refuses 2 "takes a FILE.svg" sikoctl correct screw other.csv --plot curve.png
	refuses 1 "needs gnuplot" sikoctl correct screw other.csv --plot curve.svg
	refuses 2 "does not go with off" sikoctl correct screw off --plot curve.svg
	echo 0 >"$(device_of screw)/in_distance0_calibrated"
	refuses 1 "calibrate it first" sikoctl correct screw other.csv

	same "$(table_of screw)" "$table"
	run 0 sikoctl correct screw off
	same "$(table_of screw)" off
}

test_a_full_table_is_loaded() {
	plug_screw
	seq 201 326 | sed 's/.*/&,&.5/' >>screw.csv
	run 0 sikoctl correct screw screw.csv
	same "$(table_of screw | wc -l)" 128
}

test_a_table_that_is_too_long_for_sysfs() {
	plug bits-48
	echo shown/counts,true/counts >huge.csv
	seq 100 227 | sed 's/.*/-140000000000&,-&/' >>huge.csv
	refuses 2 "use fewer points" sikoctl correct "$(cat /sys/bus/iio/devices/*/in_*0_label)" huge.csv
}

test_axes_that_take_no_table() {
	plug_machine
	refuses 2 "only the driver for SSI and BiSS-C" sikoctl correct saw-fence "$MAGNET"
	plug none
	encoder bits=16
	plug counted-belt
	refuses 2 "has count-turns" sikoctl correct belt off
}

run_cases
