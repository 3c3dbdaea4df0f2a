#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl save and restore.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# As the first release wrote it. It is never edited: every release must read it.
SAMPLE=$HERE/data/settings-1.conf

same_as_sample() {
	run 0 sikoctl save saved saw-fence lift press table
	same "$(cat saved)" "$(cat "$SAMPLE")"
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
	has "$out" "saw-fence: scale 0.000010000 -> 0.000100000"
	nothing_written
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

# refused SED-SCRIPT MESSAGE
refused() {
	sed "$1" "$SAMPLE" >bad
	refuses 2 "$2" sikoctl restore bad
}

test_any_error_stops_it_before_the_first_write() {
	plug_machine
	refused '1s/1/2/' "bad:1: this sikoctl reads only version 1"
	refused '/^end/d' "the 'end' line is missing"
	refused 's/-11900/-11.900/' "bad:31: calibbias '-11.900': not a whole number"
	refused 's/-11900/9999999999/' "bad:31: calibbias '9999999999': out of the range"
	refused 's/^calibbias/calibias/' "bad:31: 'calibias' is no setting"
	refused 's/msa510-1-ssi/aea111-1-ssi/' "bad:27: the settings are for model aea111-1-ssi"
	refused 's/0.000010000/0.000001/' "bad:28: scale '0.000001': this axis takes only"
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
	# A change that a stream allows comes before the one that it does not.
	printf '%s\n' "sikoctl-settings 1" "[lift]" "model = msa111c" "count_direction = down" \
		"[saw-fence]" "model = msa510-1" "scale = 0.0001" end >file
	refuses 1 "while the buffer is enabled" sikoctl restore file lift saw-fence
	nothing_written
}

# As the udev rule calls it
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
	refuses 1 "nothing is saved: press" sikoctl save file
	mkdir full
	mount -t tmpfs -o size=4k tmpfs full
	echo old >full/file
	run 1 sikoctl save full/file lift
	kept=$(cat file full/*)
	umount full
	same "$kept" "old
old"
}

run_cases
