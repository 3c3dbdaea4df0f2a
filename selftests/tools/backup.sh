#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl save and restore.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# This sample is as the first release wrote it. Never edit it: every release must read it.
SAMPLE=$HERE/data/settings-1.conf

# values FILE: print each setting with its label, sorted so that the file's order does not matter.
values() {
	sed 's/ *#.*//' "$1" | awk '/^\[/ { label = $0 } /=/ { print label, $0 }' | sort
}

same_as_sample() {
	run 0 sikoctl save saved saw-fence lift press table
	same "$(head -n 1 saved)" "sikoctl-settings 1"
	same "$(values saved)" "$(values "$SAMPLE")"
}

# section LABEL MODEL LINE...: write ./file
section() {
	label=$1 model=$2
	shift 2
	printf '%s\n' "sikoctl-settings 1" "[$label]" "model = $model" "$@" end >file
}

nothing_written() {
	same "$(grep -c 'eeprom-writes=0' "$RIG/line0")" 3
	prints "-120.00 mm" sikoctl get table position
}

test_format_1_restores_and_saves_again_unchanged() {
	plug_machine
	run 0 sikoctl restore "$SAMPLE"
	has "$out" "10 settings changed"
	prints "1.00 mm" sikoctl get table position
	same_as_sample
	has "$(cat saved)" "calibbias = -11900  # -119.00 mm"
	has "$(cat saved)" "speed_limit = 50000  # 5000 mm/s"
	prints "0 settings changed" sikoctl restore "$SAMPLE"
}

test_every_setting_of_an_ma10_4_comes_back() {
	line "add ma10-4-incremental@7 calibration=5 offset=-6 direction=1 decimals=3"
	line "set 7 per-revolution=7 pulses=8 divisor=2 index=1 switch=2 configuration=0x1234"
	plug ma10-incremental
	run 0 sikoctl save before
	line "remove 7; add ma10-4-incremental@7"
	run 0 sikoctl restore before
	has "$out" "10 settings changed"
	run 0 sikoctl save after
	same "$(cat after)" "$(cat before)"
}

test_a_dry_run_writes_nothing() {
	plug_machine
	run 0 sikoctl restore --dry-run "$SAMPLE"
	has "$out" "saw-fence: scale 0.01 mm -> 0.1 mm"
	has "$out" "saw-fence: calibration_value 0.00 mm -> 250.0 mm (2500 counts)"
	has "$out" "table: position -120.00 mm -> 1.00 mm"
	nothing_written
}

test_a_dry_run_foresees_where_an_angle_wraps() {
	encoder "bits=12 position=100"
	plug steps-3600
	name=$(cat /sys/bus/iio/devices/*/in_angl0_label)
	run 0 sikoctl set "$name" calibbias 355deg
	section "$name" ssi-encoder "count_direction = down" "range_start = -900" "calibbias = -1000"
	run 0 sikoctl restore --dry-run file
	has "$out" "position 5.0 deg -> 250.0 deg"
	run 0 sikoctl restore file
	has "$out" "position 5.0 deg -> 250.0 deg"
}

test_a_speed_limit_beyond_32_bits_is_saved_and_restored() {
	plug turn-32
	name=$(cat /sys/bus/iio/devices/*/in_angl0_label)
	run 0 sikoctl set "$name" speed_limit 3000rpm
	run 0 sikoctl save file
	run 0 sikoctl set "$name" speed_limit off
	run 0 sikoctl restore file
	same "$(cat /sys/bus/iio/devices/*/in_angl0_speed_limit)" 214748364800
}

test_a_file_edited_on_windows() {
	plug_machine
	{
		printf '\357\273\277'
		tr '[:lower:]' '[:upper:]' <"$SAMPLE" | sed 's/ = /\t=  /; s/0\.0001/0,0001/; s/$/ \r/'
	} >edited
	run 0 sikoctl restore edited
	same_as_sample

	{ printf '\377\376' && sed 's/$/\r/' "$SAMPLE" | sed 's/./&@/g' | tr '\n' '~' |
		sed 's/~/~@/g' | tr '@~' '\000\n'; } >utf16
	prints "0 settings changed" sikoctl restore utf16
}

test_values_take_units_by_the_scale_in_the_file() {
	plug_machine
	section 7 '"MSA510-1"' "Calibration-Value = 250 mm" "speed limit = 2m/s ; as agreed" \
		"resolution = '0,1mm'" "sampling_frequency = 50Hz"
	run 0 sikoctl restore file saw-fence
	prints "250.0 mm" sikoctl get saw-fence calibration_value
	prints 20000 sikoctl get saw-fence speed_limit
	prints 50.000000 sikoctl get saw-fence sampling_frequency

	section saw-fence msa510-1 "scale = 0.01mm"
	run 0 sikoctl restore - saw-fence <file
	prints "250.00 mm" sikoctl get saw-fence calibration_value
	prints 200000 sikoctl get saw-fence speed_limit
	section saw-fence msa510-1 "scale = 1in"
	refuses 0 "calibration_value then means 635000.0 mm, not 250.00 mm" sikoctl restore file 7
}

test_a_label_is_found_in_any_encoding() {
	line "add msa111c@7; add msa111c@8"
	plug accents
	for label in 'SÄGE' 'S\344ge' 'Sa\314\210ge' '"säge"' 7; do
		# shellcheck disable=SC2059
		label=$(printf "$label")
		section "$label" msa111c "speed_limit = 5"
		run 0 sikoctl restore --dry-run file
		has "$out" "Säge: speed_limit off -> 0.005 mm/s"
		prints 0 sikoctl get "$label" speed_limit
	done
	section "$(printf 'S\204ge')" msa111c
	refuses 2 "save the file as UTF-8" sikoctl restore file
}

test_zero_points_can_be_left_out() {
	plug_machine
	run 0 sikoctl calibrate table 250mm
	section table msa510-1-ssi "calibration_value = 5" "calibbias = 100800" "speed_limit = 9"
	run 0 sikoctl restore --keep-zero file table
	prints "250.00 mm" sikoctl get table position
	prints 9 sikoctl get table speed_limit
	run 0 sikoctl restore file table
	has "$out" "table: position 250.00 mm -> 888.00 mm"
}

# refused SED-SCRIPT MESSAGE
refused() {
	sed "$1" "$SAMPLE" >bad
	refuses 2 "$2" sikoctl restore bad
}

test_any_error_stops_it_before_the_first_write() {
	plug_machine
	refused '1s/1/4/' "bad:1: this sikoctl reads only versions 1 to 3"
	refused '/^end/d' "the 'end' line is missing"
	refused 's/-11900/-11.900/' "bad:31: calibbias '-11.900': not a whole number"
	refused 's/-11900/9999999999/' "bad:31: calibbias '9999999999': out of the range"
	refused 's/^calibbias/calibias/' "bad:31: 'calibias' is no setting"
	refused 's/msa510-1-ssi/aea111-1-ssi/' "bad:27: the settings are for model aea111-1-ssi"
	refused 's/0.000010000/0.000001/' "bad:28: scale '0.000001': one count of this axis is 0.01 mm"
	refused 's/^.table./[turret]/' "bad:26: no axis is called 'turret'"
	refused 's/^.press./[LIFT]/' "bad:19: this axis is in the file already"
	line "remove 9; add msa111c@9"
	refuses 1 "press: identity: the device there is not" sikoctl restore "$SAMPLE"
	nothing_written
}

test_a_running_stream_stops_it_before_the_first_write() {
	plug_machine
	start sikoctl record -r 1 lift >rows 2>&1
	eventually grep -q -- -0.465 rows
	# The stream allows the file's first change but not its second. Neither may be written.
	printf '%s\n' "sikoctl-settings 1" "[lift]" "model = msa111c" "count_direction = down" \
		"[saw-fence]" "model = msa510-1" "scale = 0.0001" end >file
	refuses 1 "while the buffer is enabled" sikoctl restore file lift saw-fence
	nothing_written
}

test_one_device_is_restored_alone() {
	plug_machine
	run 0 sikoctl restore --device "$(basename "$(device_of table)")" "$SAMPLE"
	prints "1.00 mm" sikoctl get table position
	same "$(grep -c 'eeprom-writes=0' "$RIG/line0")" 3
}

test_a_failed_save_keeps_the_old_file() {
	plug_machine
	echo old >file
	line "set 9 power=0"
	refuses 1 "press is not saved" sikoctl save file press
	mkdir full
	mount -t tmpfs -o size=4k tmpfs full
	echo old >full/file
	run 1 sikoctl save full/file lift
	kept=$(cat file full/*)
	umount full
	same "$kept" "old
old"
}

test_odd_file_names() {
	plug_machine
	run 0 sikoctl save - lift
	has "$out" "[lift]"
	[ ! -e ./- ] || fail "it made a file named -"
	refuses 0 "taken for a file, not for the axis" sikoctl save lift
	refuses 0 "'saw-fence' is taken for a file" sikoctl save saw-fence table
	refuses 0 "'lift' is taken for the file of that name" sikoctl restore lift
	echo notes >file
	refuses 0 "is kept in file.bak" sikoctl save file
	same "$(cat file.bak)" notes
}

test_a_file_of_256_kib_is_neither_read_nor_written() {
	plug msa510-ssi
	printf 'sikoctl-settings 1\n#%0262119d\nend\n' 0 >file
	same "$(wc -c <file)" 262144
	refuses 2 "it must stay under 256 KiB" sikoctl restore ./file

	printf 'sikoctl-settings 1\n#%0262118d\nend\n' 0 >file
	run 0 sikoctl restore ./file
	refuses 1 "the file would be too large" sikoctl save ./file
}

run_cases
