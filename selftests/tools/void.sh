#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# An axis whose calibration is void has no position, and any other axis keeps its position.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

RECORDS=/etc/sikoctl/calibrations.conf

doctor_says() {
	run 3 sikoctl doctor
	has "$out" "$1"
}

fit_spare() {
	line "remove 7; add msa510-1@7 position=-61500"
}

# boot_with_damage MESSAGE [SET-UPS]
boot_with_damage() {
	rebind "$2"
	refuses 2 "$1" sikoctl restore --boot
}

test_a_restored_spare_has_no_position_until_it_is_calibrated() {
	saved_machine
	fit_spare
	refuses 0 "as a spare does" sikoctl restore --dry-run
	reads saw-fence "-615.00 mm"
	refuses 0 "as a spare does" sikoctl restore
	is_blocked saw-fence
	boot
	doctor_says "problem saw-fence: its sensor showed factory values"
	refuses 3 "saw-fence is not saved: it is uncalibrated" sikoctl save
	reads lift "-0.465 mm"

	run 0 sikoctl calibrate saw-fence
	boot
	reads saw-fence "100.00 mm"
}

test_a_spare_at_boot_has_no_position_and_the_limit_keeps_its_meaning() {
	leave_no_files
	plug_machine
	run 0 sikoctl set saw-fence scale 0.1mm
	run 0 sikoctl set saw-fence rising_limit 1200mm --save
	fit_spare
	boot
	is_blocked saw-fence
	prints "1200.00 mm" sikoctl get saw-fence rising_limit
	has "$(cat "$RIG/line0")" 7.eeprom-writes=0
	run 0 sikoctl restore
	prints "1200.0 mm" sikoctl get saw-fence rising_limit
}

test_a_sensor_that_was_calibrated_again_and_not_saved_is_no_spare() {
	saved_machine
	run 0 sikoctl calibrate saw-fence 0
	boot
	reads saw-fence "0.00 mm"
	run 0 sikoctl restore
	reads saw-fence "0.00 mm"
}

test_a_marked_encoder_does_not_get_the_old_bias() {
	leave_no_files
	encoder position=-12000
	plug msa510-required
	run 0 sikoctl calibrate table 40mm --save
	prints "table has no position until it is calibrated" sikoctl uncalibrate table
	encoder position=5000
	boot msa510-required
	run 0 sikoctl restore
	is_blocked table
	refuses 2 "may have lost its bias" sikoctl set table calibrated 1

	# A restore leaves the new calibration alone, but a boot loses it until it is saved.
	run 0 sikoctl calibrate table 40mm
	run 0 sikoctl restore
	reads table "40.00 mm"
	boot msa510-required
	doctor_says "problem table: it was marked as uncalibrated"
	run 0 sikoctl calibrate table 40mm --save
	boot msa510-required
	reads table "40.00 mm"
}

test_a_hardware_preset_voids_the_saved_bias() {
	leave_no_files
	encoder "switched position=-12000"
	plug "supply; msa510-preset"
	name=$(cat /sys/bus/iio/devices/*/in_distance0_label)
	run 0 sikoctl calibrate "$name" 40mm --save
	run 0 sikoctl set "$name" hardware_preset 1
	boot "supply; msa510-preset"
	doctor_says "a hardware preset has moved its zero"
	is_blocked "$name"
}

test_a_mark_needs_no_settings_file_and_no_answer() {
	leave_no_files
	plug_machine
	line "set 8 power=0"
	run 0 sikoctl uncalibrate lift
	line "set 8 power=1"
	boot
	is_blocked lift
	reads table "-120.00 mm"
	run 0 sikoctl set lift calibrated 1
	boot
	reads lift "-0.465 mm"
}

test_a_mark_that_cannot_last_is_a_failure() {
	leave_no_files
	plug_machine
	mkdir -p $RECORDS
	refuses 1 "gets it back at the next boot" sikoctl uncalibrate lift
	is_blocked lift
}

test_an_edited_direction_does_not_fit_the_calibration() {
	saved_machine
	# Remove the encoder's record, as if an earlier release had saved the encoder.
	sed -i '/^.table/,/^calibbias/d' $RECORDS
	boot
	sed -i 's/= up/= down/' $CONF
	boot
	is_blocked table
	doctor_says "problem table: the file's count_direction is not the one"
	reads saw-fence "100.00 mm"
	reads lift "-0.465 mm"
	sed -i 's/= down/= up/' $CONF
	run 0 sikoctl restore
	reads table "250.00 mm"

	run 0 sikoctl calibrate saw-fence
	sed -i 's/= up/= down/' $CONF
	run 0 sikoctl restore
	is_blocked saw-fence
	is_blocked table
	reads lift "0.465 mm"
}

test_a_stray_line_and_a_comment_cost_nothing() {
	saved_machine
	run 0 sikoctl set table rising_limit 300mm --save
	sed -i 's/^.table.$/&  # cross slide [mm]/' $CONF
	echo "checked in May" >>$CONF
	boot_with_damage "text after the 'end' line"
	reads table "250.00 mm"
	prints "300.00 mm" sikoctl get table rising_limit
}

test_a_damaged_section_costs_only_its_own_axis() {
	saved_machine
	run 0 sikoctl set lift rising_limit 5mm --save
	cp $CONF good
	# Without the records, only the damage tells that the encoder had a calibration.
	rm $RECORDS
	for damage in 's/^calibbias =/calibbias/' 's/^calibbias/calibias/' '/^.table/,/^end/d'; do
		sed "$damage" good >$CONF
		[ "$(tail -n 1 $CONF)" = end ] || echo "[cut" >>$CONF
		boot_with_damage "$CONF:"
		is_blocked table
		prints "5.000 mm" sikoctl get lift rising_limit
	done
	reads saw-fence "100.00 mm"

	sed 's/^calibration_value = 10000/calibration_value/' good >$CONF
	refuses 0 "expected NAME = VALUE" sikoctl restore --axis table
	reads table "250.00 mm"
	sed 's/^.table.$/[tabel]/' good >$CONF
	boot
	doctor_says "problem table: $CONF gives no calibration for it"
}

test_a_limit_is_rounded_so_that_it_trips_no_later() {
	saved_machine
	run 0 sikoctl set saw-fence rising_limit 1200mm
	run 0 sikoctl set saw-fence falling_limit 10mm
	refuses 0 "rising_limit of 1200.00 mm is rounded" sikoctl set saw-fence scale 0.001in --save
	has "$(cat $CONF)" "rising_limit = 47244  # 1199.99"
	has "$(cat $CONF)" "falling_limit = 394  # 10.00"
}

test_a_limit_that_cannot_be_kept_is_switched_off() {
	plug_machine
	run 0 sikoctl set saw-fence scale 1mm
	run 0 sikoctl set saw-fence rising_limit 900000000000000counts
	refuses 3 "is switched off: out of range" sikoctl set saw-fence scale 0.1mm
	prints off sikoctl get saw-fence rising_limit
}

test_a_bus_sensor_that_needs_its_calibration() {
	leave_no_files
	line "add msa510-1@7 position=515"
	plug msa510-required-bus
	run 0 sikoctl set saw-fence calibration_value 100mm --save
	boot msa510-required-bus
	is_blocked saw-fence
	run 0 sikoctl calibrate saw-fence --save
	boot msa510-required-bus
	reads saw-fence "100.00 mm"
	fit_spare
	boot msa510-required-bus
	is_blocked saw-fence
}

# The sample is as the first release with calibrations.conf wrote it. Never edit it.
test_the_first_format_of_the_records_is_read() {
	saved_machine
	cp "$HERE/data/calibrations-1.conf" $RECORDS
	sed -i 's/= up/= down/' $CONF
	line "remove 7; add msa510-1@7 position=515"
	boot
	reads saw-fence "5.15 mm"
	is_blocked lift
	is_blocked table

	sed -i 's/^factory_values =/factory_values/' $RECORDS
	boot
	doctor_says "problem saw-fence: its record in $RECORDS is damaged"
}

run_cases
