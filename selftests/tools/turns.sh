#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# No program may see an axis half-way through a change, and changes to an axis wait for each other.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

NOBODY="setpriv --reuid 65534 --regid 65534 --clear-groups"

# Two sensors of 0.01 mm that are slow to write, each with a limit
slow_bus() {
	leave_no_files
	line "add msa510-1@7 position=50000 write-ms=300; add msa510-1@8 position=50000 write-ms=300"
	plug two-msa510
	run 0 sikoctl set 7 rising_limit 1200mm
	run 0 sikoctl set 8 rising_limit 1200mm
}

has_begun() {
	[ -e finished ] || grep -qx 0 /sys/bus/iio/devices/*/in_distance7_calibrated
}

# Start a change of scale as the process $changer, and return while it is half done.
start_new_scale() {
	{
		sikoctl set 7 scale 0.1mm "$@" 2>changer.log
		echo $? >finished
	} &
	changer=$!
	eventually has_begun
}

end_new_scale() {
	wait "$changer"
	same "$(cat finished)" 0
}

# hold FILE: lock FILE as another program would, until "release".
hold() {
	exec 9<"$1"
	flock 9 || fail "cannot lock $1"
}

release() {
	flock -u 9
}

# start_waiting COMMAND...: start COMMAND, and return once it says that it waits for the lock.
start_waiting() {
	rm -f waiter.log
	start "$@" >waiter.log 2>&1
	eventually grep -q "waiting for another program" waiter.log
}

# ends_with STATUS
ends_with() {
	wait "$started"
	same "$?: $(cat waiter.log)" "$1: $(cat waiter.log)"
}

test_a_stream_has_the_old_direction_the_new_one_or_no_position() {
	leave_no_files
	encoder position=-12000
	plug msa510-ssi
	run 0 sikoctl set table rising_limit 400mm
	run 0 sikoctl set table falling_limit 100mm
	run 0 sikoctl calibrate table 250mm
	run 0 sikoctl save up
	run 0 sikoctl set table count_direction down
	run 0 sikoctl calibrate table 260mm
	# These put more writes between the direction and the bias.
	run 0 sikoctl set table speed_limit 9m/s
	run 0 sikoctl set table rising_hysteresis 1mm
	run 0 sikoctl save down
	crossings=$(device_of table)/in_distance0_limit_count
	before=$(cat "$crossings")

	start sikoctl record -r 4000 table >rows 2>/dev/null
	eventually grep -q 260.00 rows
	for file in up down up down up; do
		run 0 sikoctl restore $file
	done
	eventually grep -q 250.00 rows
	stop "$started"
	same "$(sed '1d; s/.*,//' rows | sort -u | xargs)" "250.00 260.00"
	same "$(cat "$crossings")" "$before"
}

test_two_new_scales_on_one_bus_keep_both_limits() {
	slow_bus
	start_new_scale
	run 0 sikoctl set 8 scale 0.1mm
	end_new_scale
	prints "1200.0 mm" sikoctl get 7 rising_limit
	prints "1200.0 mm" sikoctl get 8 rising_limit
}

test_a_limit_that_is_set_during_a_new_scale_goes_by_that_scale() {
	slow_bus
	start_new_scale --save
	run 0 sikoctl set 7 rising_limit 1300mm --save
	end_new_scale
	has "$(cat $CONF)" "rising_limit = 13000  # 1300.0 mm"
}

test_any_user_saves_the_limits_during_a_new_scale() {
	slow_bus
	start_new_scale
	# shellcheck disable=SC2086
	start $NOBODY sikoctl save - 7 >unlocked
	run 0 sikoctl save
	wait "$started"
	end_new_scale
	same "$(grep -o '# 1200.* mm' $CONF | xargs)" "# 1200.0 mm # 1200.00 mm"
	has "$(cat unlocked)" "rising_limit = 12000  # 1200.0 mm"
}

test_no_other_user_can_hold_up_a_calibration() {
	saved_machine
	hold /etc/sikoctl
	prints "table now reads 40.00 mm" timeout 60 sikoctl calibrate table 40mm --save
	for lock in /run/sikoctl /run/sikoctl/settings.lock; do
		# shellcheck disable=SC2086
		refuses 1 "Permission denied" $NOBODY cat $lock
	done
}

test_a_calibration_that_has_waited_is_made_only_in_the_same_place() {
	saved_machine
	hold /run/sikoctl/settings.lock
	start_waiting sikoctl calibrate table 40mm --save
	encoder position=-11000
	release
	ends_with 1
	has "$(cat waiter.log)" "nothing is changed: table may have moved"
	prints "260.00 mm" sikoctl get table position

	# A host that stalls may make sikoctl doubt even an axis that stands still.
	eventually calibrates_after_a_wait
	prints "40.00 mm" sikoctl get table position
}

calibrates_after_a_wait() {
	hold "/run/sikoctl/$(basename "$(device_of table)").lock"
	start_waiting sikoctl calibrate table 40mm
	release
	wait "$started"
}

test_a_restore_that_has_waited_reads_the_file_again() {
	saved_machine
	hold "/run/sikoctl/$(basename "$(device_of table)").lock"
	start_waiting sikoctl restore --axis table
	run 0 sikoctl set lift speed_limit 1m/s
	sed -i 's/= 37000 /= 38000 /' $CONF
	release
	ends_with 0
	prints "260.00 mm" sikoctl get table position
}

test_a_refused_scale_takes_no_position_away() {
	slow_bus
	start sikoctl record -r 5 8 >rows 2>&1
	eventually grep -q 500.00 rows
	run 0 sikoctl get 7 revision
	before=$out
	refuses 1 "while the buffer is enabled" sikoctl set 7 scale 0.1mm
	prints "$before" sikoctl get 7 revision
}

test_a_change_that_fails_half_way_leaves_no_position() {
	saved_machine
	# The sensor does not hear the write of its calibration value.
	line "fault deaf on=0x28 count=1000"
	refuses 1 "failed half-way; it has no position" sikoctl set saw-fence scale 0.1mm
	boot three
	refuses 3 uncalibrated sikoctl get saw-fence position
}

# killed_half_way COMMAND...: kill COMMAND while sensor 7 stores its first setting.
killed_half_way() {
	writes=$(eeprom_writes)
	start "$@" >changer.log 2>&1
	eventually has_written_since "$writes"
	kill -KILL "$started"
	wait "$started" 2>/dev/null
	same $? 137
}

eeprom_writes() {
	grep -o '7.eeprom-writes=[0-9]*' "$RIG/line0"
}

has_written_since() {
	[ "$(eeprom_writes)" != "$1" ]
}

test_a_change_that_is_killed_half_way_leaves_no_position_after_a_boot() {
	slow_bus
	run 0 sikoctl calibrate 7 100mm --save
	sed 's/^scale = .*/scale = 0.1 mm/' $CONF >other

	for change in "set 7 scale 0.1mm" "calibrate 7 200mm" "restore other --axis 7"; do
		# shellcheck disable=SC2086
		killed_half_way sikoctl $change
		# The sensor answers no request until it has stored the setting.
		sleep 1
		boot two-msa510
		is_blocked 7
		reads 8 "500.00 mm"

		run 0 sikoctl restore --axis 7
		run 0 sikoctl calibrate 7 100mm
		boot two-msa510
		reads 7 "100.00 mm"
	done
}

test_a_change_that_ends_or_changes_nothing_keeps_the_position_after_a_boot() {
	saved_machine
	run 0 sikoctl set saw-fence scale 0.1mm --save
	before=$(sikoctl get saw-fence position)
	boot three
	reads saw-fence "$before"

	# The sensor does not hear the first write, which is the calibration value.
	line "fault deaf on=0x28 count=1000"
	run 1 sikoctl calibrate saw-fence 200mm
	boot three
	reads saw-fence "$before"
}

run_cases
