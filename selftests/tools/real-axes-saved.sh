#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Saving and restoring a measured scale, a placed wrap and a correction table.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

# This sample is as the first release with version 3 wrote it. Never edit it: every release must
# read it.
SAMPLE=$HERE/data/settings-3.conf
# At count 1020000, that is (1020000 + 30 - 994990) x 0.049 mm.
POSITION="1226.960 mm"

plug_wire() {
	leave_no_files
	encoder "bits=24 position=1020000"
	plug draw-wire
}

saved_wire() {
	plug_wire
	run 0 sikoctl restore "$SAMPLE"
	run 0 sikoctl save
}

# Hide the files that the driver of the first release does not have.
pretend_old_driver() {
	device=$(readlink -f "$(device_of "$1")")
	mkdir real
	mount --bind "$device" real
	mount -t tmpfs tmpfs "$device"
	trap 'umount "$device" real; rm -rf /etc/sikoctl' EXIT
	ln -s "$PWD"/real/* "$device"
	rm "$device"/*nominal_scale "$device"/*correction* "$device"/*range_start* "$device"/*sensor_raw*
}

test_version_3_restores_and_saves_again_unchanged() {
	plug_wire
	run 0 sikoctl restore --dry-run "$SAMPLE"
	has "$out" "wire: correction off -> 3 points (errors from -20 to 40 counts)"
	has "$out" "position 49804.69 mm -> $POSITION"
	prints off sikoctl get wire correction
	run 0 sikoctl restore "$SAMPLE"
	reads wire "$POSITION"
	prints "$(cat "$SAMPLE")" sikoctl save -
	prints "0 settings changed" sikoctl restore "$SAMPLE"
}

test_all_comes_back_at_boot_and_the_wrap_stays_automatic() {
	saved_wire
	boot draw-wire
	reads wire "$POSITION"
	prints "ok      wire: ssi-encoder reads $POSITION" sikoctl doctor
	run 0 sikoctl calibrate wire 50000000counts --save
	boot draw-wire
	reads wire "2450000.000 mm"

	run 0 sikoctl set wire range_start 2449999.951mm --save
	boot draw-wire
	prints 0 sikoctl get wire range_start_auto
	run 0 sikoctl restore "$SAMPLE"
	prints "$(cat "$SAMPLE")" sikoctl save -
}

# Never edit this sample of calibrations.conf either.
test_the_record_of_a_calibrated_place_is_read() {
	saved_wire
	cp "$HERE/data/calibrations-2.conf" /etc/sikoctl/calibrations.conf
	run 0 sikoctl trim wire 1230mm
	has "$out" "from the calibrated place at 245.000 mm"
}

test_a_change_that_is_not_stored_is_told() {
	saved_wire
	refuses 0 "this is not stored" sikoctl correct wire off
	refuses 0 "this is not stored" sikoctl set wire range_start_auto 0
	run 3 sikoctl doctor
	has "$out" "correction is off, but $CONF has 3 points"
	has "$out" "range_start_auto is 0, but $CONF has 1"
}

test_a_file_that_has_lost_a_line_gives_no_position() {
	saved_wire
	cp $CONF good
	for damage in /^scale/d /^nominal/d /^correction/d /^range_start.=/d /^range_start_auto/d \
		/scale/d 's/, 1040000 .*//' 's/1040000 40/1 40/' 's/^correction =/correction/'; do
		sed "$damage" good >$CONF
		rebind draw-wire
		refuses 2 "$CONF:" sikoctl restore --boot
		is_blocked wire
	done

	# Calibrating is refused too, unless --force accepts the loss of the stored scale and table.
	refuses 2 "has not got its measured scale back" sikoctl calibrate wire 0
	run 0 sikoctl calibrate wire 0 --force
}

test_a_changed_description_is_noticed() {
	saved_wire
	sed -i 's/^.wire.$/[winch]/' $CONF
	rebind winch
	refuses 2 "nominal_scale '0.0000488281" sikoctl restore --boot
	has "$err" "one count of this axis is 0.000059 mm; has its description changed?"
	is_blocked winch

	# The file's counts had another size, so the present scale must not be applied to them.
	refuses 0 "in place of -994990 counts" sikoctl calibrate winch 0 --save --force

	# An older file has no nominal_scale, so only its scale shows the changed description. The
	# file must be refused, although the driver would accept that scale.
	printf '%s\n' "sikoctl-settings 1" "[winch]" "model = ssi-encoder" "scale = 0.000000060" \
		"calibbias = 5" end >$CONF
	refuses 2 "has its description changed?" sikoctl restore
}

test_an_older_file_takes_away_what_was_set_since() {
	leave_no_files
	plug_machine
	run 0 sikoctl set table scale 0.0101mm
	run 0 sikoctl set table correction "(-12000 500)"
	run 0 sikoctl set table range_start 5m
	run 0 sikoctl restore --dry-run "$HERE/data/settings-1.conf" table
	has "$out" " -> 1.00 mm"
	run 0 sikoctl restore "$HERE/data/settings-1.conf" table
	reads table "1.00 mm"
	run 0 sikoctl save - table
	has "$out" "sikoctl-settings 1"
}

test_another_machine_keeps_its_own_measurements() {
	plug_wire
	run 0 sikoctl calibrate wire 500mm
	run 0 sikoctl restore --keep-zero "$SAMPLE"
	reads wire "500.00 mm"
	reads_at 1040480 wire "1500.00 mm"
	prints off sikoctl get wire correction
	prints "1959.96 mm" sikoctl get wire rising_limit
}

test_a_spare_encoder_gets_the_scale_but_not_the_table() {
	saved_wire
	refuses 0 "its correction table is removed" sikoctl uncalibrate wire
	boot draw-wire
	is_blocked wire
	prints off sikoctl get wire correction
	run 0 sikoctl calibrate wire 0 --save
	boot draw-wire
	reads_at 1040000 wire "980.000 mm"
}

test_a_mistaken_uncalibrate_can_be_undone() {
	saved_wire
	run 0 sikoctl uncalibrate wire
	run 0 sikoctl set wire calibbias -994990counts
	run 0 sikoctl restore
	boot draw-wire
	reads wire "$POSITION"
}

test_counted_turns_get_all_back_but_the_position() {
	leave_no_files
	encoder "bits=12 position=100"
	plug counted-turn
	run 0 sikoctl set spindle speed_limit 60rpm
	run 0 sikoctl set spindle scale 0.09deg
	run 0 sikoctl set spindle correction "(100 0, 200 5)"
	run 0 sikoctl calibrate spindle 9deg --save
	! grep calibbias $CONF || fail "a bias was saved"
	run 0 sikoctl set spindle correction off
	run 0 sikoctl restore
	reads spindle "9.00 deg"

	rebind counted-turn
	refuses 1 "has not got its measured scale back" sikoctl save
	run 0 sikoctl restore --boot
	has "$out" "spindle: it counts turns, so it has no position until it is calibrated"
	is_blocked spindle
	run 0 sikoctl calibrate spindle
	prints "100 0
200 5" sikoctl get spindle correction

	# A file that was saved before the node had count-turns must not give the axis a position.
	sed -i 's/^end/calibbias = 5\nrange_start = 0\n&/' $CONF
	boot counted-turn
	has "$err" "calibbias is left out"
	is_blocked spindle

	run 0 sikoctl uncalibrate spindle
	boot counted-turn
	prints off sikoctl get spindle correction
	run 0 sikoctl calibrate spindle --save
	boot counted-turn
	same "$err" ""
}

test_a_recording_neither_blocks_the_scale_nor_shows_a_position_without_it() {
	leave_no_files
	encoder "bits=24 position=20000"
	plug draw-wire
	# The bias stays 0, so only the scale shows that the axis has not been restored yet.
	run 0 sikoctl set wire scale 0.049mm --save
	start sikoctl record --wait -r 20 wire >rows 2>log
	eventually grep -q ,980.000 rows
	plug none
	eventually grep -q "gone away" log
	plug draw-wire
	eventually grep -q 1 "$(device_of wire)/buffer1/enable"
	sleep 0.3
	encoder position=40000
	run 0 sikoctl restore --boot
	eventually grep -q ,1960.000 rows
	same "$(sed '1d; s/.*,/at=/' rows | uniq | xargs)" "at=980.000 at= at=1960.000"
}

test_a_scale_that_cannot_come_back_at_boot_leaves_no_position() {
	saved_wire
	rebind draw-wire
	start iio_readdev -T 0 -b 1 ssi-encoder >data 2>/dev/null
	eventually test -s data
	refuses 1 "while the buffer is enabled" sikoctl restore --boot
	is_blocked wire
}

test_an_older_driver_takes_what_it_can_hold() {
	plug_machine
	run 0 sikoctl set table scale 0.0101mm
	run 0 sikoctl save trimmed table
	run 0 sikoctl set table scale 0.01mm
	run 0 sikoctl calibrate table 5mm
	cp trimmed plain
	run 0 sikoctl save plain table
	run 0 sikoctl calibrate table 7mm

	pretend_old_driver table
	refuses 2 "takes only: 0.01 mm" sikoctl restore trimmed table
	refuses 1 "too old" sikoctl trim table 1m
	run 0 sikoctl restore --dry-run plain table
	has "$out" "position 7.00 mm -> 5.00 mm"
	run 0 sikoctl restore plain table
	reads table "5.00 mm"
}

run_cases
