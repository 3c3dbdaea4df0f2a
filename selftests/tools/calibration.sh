#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A machine keeps its calibration through reboots, replugs and mistakes.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

test_saving_one_axis_keeps_the_others_and_the_comments() {
	saved_machine
	sed -i 's/^\(calibration_value = 10000.*\)/# by the gauge\n\1 # checked/' $CONF
	cp $CONF before
	run 0 sikoctl set saw-fence calibration_value 90mm
	has "$err" "$CONF has another calibration_value"
	run 0 sikoctl save $CONF saw-fence
	same "$(cat $CONF)" "$(sed 's/10000  # 100.00 mm /9000  # 90.00 mm  /' before)"
	run 0 sikoctl save
	cmp before $CONF.bak || fail "the file before is not kept"
	boot
	prints "250.00 mm" sikoctl get table position
}

test_an_axis_is_named_where_a_file_has_its_name() {
	leave_no_files
	plug_machine
	run 0 sikoctl calibrate table 250mm
	echo notes >table
	prints "saved 2 axes in $CONF" sikoctl save --axis table --axis lift
	same "$(grep '^\[' $CONF | xargs)" "[table] [lift]"
	rebind
	run 0 sikoctl restore --axis table
	prints "250.00 mm" sikoctl get table position
	same "$(cat table)" notes
}

test_a_damaged_file_is_named_and_not_saved_over() {
	saved_machine
	run 0 sikoctl calibrate table 260mm --save
	cp $CONF.bak good
	sed -i '5s/=//' $CONF
	cp $CONF damaged
	rebind
	run 3 sikoctl doctor
	has "$out" "$CONF:5: expected NAME = VALUE"
	has "$out" "problem table: it reads -120.00 mm, which may lack its calibration"
	refuses 2 "$CONF:5:" sikoctl save
	refuses 2 "$CONF:5:" sikoctl calibrate table 1mm --save
	prints "-120.00 mm" sikoctl get table position
	cmp damaged $CONF || fail "it was saved over"
	run 0 sikoctl save --force
	cmp damaged $CONF.damaged || fail "the damaged file is not kept"
	cmp good $CONF.bak || fail "the last good file is not kept"
}

test_a_lost_calibration_is_not_saved_over_a_good_one() {
	saved_machine
	cp $CONF good
	line "remove 7; add msa510-1@7"
	rebind
	run 3 sikoctl doctor
	has "$out" "problem table: calibbias is 0.00 mm, but $CONF has 370.00 mm"
	same "$(echo "$out" | grep -c '^ok')" 2
	run 3 sikoctl save
	has "$err" "table is not saved: its calibbias is back at 0"
	has "$err" "saw-fence is not saved: its calibration_value is back at 0"
	refuses 1 "not stored" sikoctl set table speed_limit 1m/s --save
	cmp good $CONF || fail "it was saved over"
	refuses 0 "storing calibbias 0.00 mm in place of 370.00 mm" sikoctl save --force
}

test_a_change_says_that_it_is_not_stored() {
	saved_machine
	refuses 0 "not stored, and is lost at the next boot" sikoctl calibrate table 300mm
	refuses 0 "not stored, and is lost at the next boot" sikoctl set lift sampling_frequency 20
	prints "table now reads 300.00 mm" sikoctl calibrate table 300mm --save
	run 0 sikoctl calibrate table
	same "$err" ""
	refuses 1 "calibrate with --save" sikoctl set table count_direction down --save
	refuses 3 "it counts the other way" sikoctl save
	boot
	prints "300.00 mm" sikoctl get table position
	run 0 sikoctl doctor
}

test_a_boot_brings_a_bus_back_without_its_sensors() {
	saved_machine
	run 0 sikoctl set lift speed_limit 2m/s --save
	run 0 sikoctl set press sampling_frequency 25 --save
	line "remove 7; add msa510-1@7; set 8 power=0"
	boot
	prints 2000000 sikoctl get lift speed_limit
	prints 25.000000 sikoctl get lift sampling_frequency
	has "$(cat "$RIG/line0")" 7.eeprom-writes=0
}

test_at_boot_one_bad_section_holds_up_no_other() {
	saved_machine
	run 0 sikoctl set lift speed_limit 2m/s --save
	sed -i 's/= msa510-1$/= ma501/' $CONF
	rebind
	refuses 2 "the settings are for model ma501" sikoctl restore --boot
	prints 2000000 sikoctl get lift speed_limit
	prints "250.00 mm" sikoctl get table position
	rm $CONF
	prints "" sikoctl restore --boot
}

test_a_dead_sensor_keeps_its_section_and_the_rest_is_saved() {
	saved_machine
	line "set 7 power=0"
	run 0 sikoctl calibrate table 300mm
	refuses 3 "saw-fence is not saved" sikoctl save
	has "$(cat $CONF)" "calibration_value = 10000  # 100.00 mm"
	has "$(cat $CONF)" "calibbias = 42000  # 420.00 mm"
}

test_doctor_finds_a_missing_axis_and_a_silent_port() {
	saved_machine
	rebind three
	simulate --pty bus
	start sikoctl attach bus >attach.log
	eventually grep -q attached attach.log
	run 3 sikoctl doctor
	has "$out" "no axis is called 'table'"
	has "$out" "problem $(readlink bus): it is attached, but no sensor has answered"
}

test_an_encoder_that_needs_its_calibration() {
	leave_no_files
	encoder position=-12000
	plug msa510-required
	refuses 3 "sikoctl calibrate AXIS VALUE --save" sikoctl get table position
	run 0 sikoctl get table --json
	has "$out" '"calibbias": null'
	run 0 sikoctl set table count_direction down --save
	# This takes a bias of 0, which is a calibration like any other.
	prints "table now reads 120.00 mm" sikoctl calibrate table 120mm --save

	rebind msa510-required
	refuses 1 "it is uncalibrated" sikoctl save
	run 0 sikoctl restore table
	has "$out" "table: position nothing (uncalibrated) -> 120.00 mm"
	boot msa510-required
	prints "120.00 mm" sikoctl get table position

	# The bias already equals the file's. Restoring the direction voids the bias, so the restore
	# must still write it.
	run 0 sikoctl set table count_direction up
	run 0 sikoctl set table calibbias 0
	run 0 sikoctl restore
	prints "120.00 mm" sikoctl get table position
}

test_a_biss_encoder() {
	leave_no_files
	encoder "biss bits=26 position=20000"
	plug biss-26
	prints "table now reads 250.00000 mm" sikoctl calibrate table 250mm --save
	boot biss-26
	run 0 sikoctl record -c 1 --device biss-c-encoder
	has "$out" ",250.00000"
	run 0 sikoctl doctor
	has "$out" "ok      table: biss-c-encoder reads 250.00000 mm"
}

test_an_angle_comes_back_in_its_range() {
	leave_no_files
	encoder "bits=13 gray=0 position=1"
	plug binary-13
	name=$(cat /sys/bus/iio/devices/*/in_angl0_label)
	run 0 sikoctl set "$name" range-start -180deg
	run 0 sikoctl calibrate "$name" -90deg --save
	rebind binary-13
	run 0 sikoctl restore --dry-run
	has "$out" "position 0.04395 deg -> -90.00000 deg"
	run 0 sikoctl restore --boot
	prints "-90.00000 deg" sikoctl get "$name" position
}

test_limits_take_units_and_come_back() {
	saved_machine
	events=$(device_of saw-fence)/events/in_distance7_thresh
	prints off sikoctl get saw-fence rising_limit
	refuses 0 "not stored" sikoctl set saw-fence rising-hysteresis 0.5mm
	run 0 sikoctl set saw-fence rising_limit 0.2m --save
	run 0 sikoctl set table falling_limit 0 --save
	has "$(cat $CONF)" "rising_limit = 20000  # 200.00 mm"
	boot
	same "$(cat "$events"_rising_value "$events"_rising_hysteresis "$events"_rising_en | xargs)" \
		"20000 50 1"
	prints "0.00 mm" sikoctl get table falling_limit

	# The driver refuses a new scale while a limit is enabled, so sikoctl must work round that.
	run 0 sikoctl set saw-fence scale 0.1mm
	same "$(cat "$events"_rising_value "$events"_rising_en | xargs)" "2000 1"
	run 0 sikoctl restore
	prints "200.00 mm" sikoctl get saw-fence rising_limit
	run 0 sikoctl set saw-fence rising_limit off --save
	same "$(cat "$events"_rising_en)" 0
	has "$(cat $CONF)" "rising_limit = off"
}

# adapters FIRST SECOND: start two buses in that order, each with a sensor at address 7.
adapters() {
	running=
	for name; do
		rm -f "$name" "$name.log"
		start sikosim --pty "$name" "msa111c@7,eeprom=$name.eeprom" >"$name.log"
		running="$started $running"
		eventually grep -q ^ready "$name.log"
		ln -sf "$(readlink "$name")" "/dev/rs485-$name"
		# Saving makes the link the port's stable name. The bus is then attached with no
		# label.
		run 0 sikoctl attach --save "/dev/rs485-$name" "7=msa111c,label=$name"
		start sikoctl attach "$name" 7=msa111c >"$name.log"
		running="$started $running"
		eventually grep -q attached "$name.log"
	done
}

unplug_adapters() {
	for pid in $running; do
		stop "$pid"
	done
	rm /dev/rs485-*
}

test_adapters_that_swap_their_names_keep_their_settings() {
	leave_no_files
	# This sample is as the first release with format 2 wrote it. Never edit it.
	sample=$HERE/data/settings-2.conf
	adapters left right
	run 0 sikoctl restore "$sample"
	run 0 sikoctl save
	same "$(sort $CONF)" "$(sort "$sample")"
	unplug_adapters

	adapters right left
	run 0 sikoctl restore --boot --device iio:device0
	prints 500000 sikoctl get --device iio:device0 7 speed_limit
	prints "0 settings changed" sikoctl restore
	has "$(cat left.eeprom)" calibration=1000
	unplug_adapters

	adapters spare
	sed -i 13,20d $CONF
	refuses 2 "was saved on /dev/rs485-left" sikoctl restore
	run 0 sikoctl restore --force
	run 0 sikoctl save --force
	same "$(grep port $CONF)" "port = /dev/rs485-spare"
}

run_cases
