#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl list, get, set, calibrate, watch and record.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

test_list() {
	plug_machine
	line "set 9 off-tape"
	run 3 sikoctl list
	same "$(echo "$out" | awk '{ $2 = ""; print }' | sort | tr -s ' ')" "AXIS ADDRESS MODEL POSITION FAULT
lift 8 msa111c -0.465 mm none
press 9 aea111-1 - tape-distance
saw-fence 7 msa510-1 5.15 mm none
table - msa510-1-ssi -120.00 mm none"
	run 3 sikoctl list --json
	has "$out" '"address": 7, "model": "msa510-1", "fault": "none", "position": {"counts": 515, "value": 5.15, "unit": "mm"}}'
	has "$out" '"fault": "tape-distance", "position": null}'
}

test_get_by_label_and_address() {
	plug_machine
	prints "5.15 mm" sikoctl get saw-fence position
	prints "up" sikoctl get 8 count-direction
	prints '{"position": {"counts": -465, "value": -0.465, "unit": "mm"}}' sikoctl get 8 position --json
	run 0 sikoctl get lift
	has "$out" "MSA111C identifier=33"
	has "$out" "position                -0.465 mm"
	has "$out" "scale                   0.001 mm"
	prints 0.000001000 sikoctl GET Lift Resolution
	run 0 sikoctl get lift --json
	has "$out" '"scale": "0.000001000"'
	refuses 2 "there are: " sikoctl get drill
	refuses 2 "has no display_divisor" sikoctl get lift display_divisor
	line "set 8 power=0"
	refuses 3 "the sensor is silent" sikoctl get lift position
	refuses 1 "the sensor is silent" sikoctl get lift
	same "$out" ""
}

test_an_address_on_two_buses_is_not_guessed() {
	plug_machine
	echo "add msa111c@7 position=1" >"$RIG/line1"
	plug second
	refuses 2 "give a label or --device" sikoctl get 7 position
	prints "0.001 mm" sikoctl get --device second 7 position
}

test_values_take_units_and_are_rounded_to_the_nearest_count() {
	plug_machine
	value=$(device_of saw-fence)/in_distance7_calibration_value
	run 0 sikoctl set saw-fence calibration_value -12,5 mm
	same "$(cat "$value")" -1250
	run 0 sikoctl set saw-fence calibration_value 0.5in
	same "$(cat "$value")" 1270
	refuses 0 "12.696mm lies between two counts; the nearest is taken, 12.70 mm" \
		sikoctl set saw-fence calibration_value 12.696mm
	refuses 2 "not a whole number of counts" sikoctl set saw-fence calibration_value 1.5counts
	refuses 2 "a unit is needed" sikoctl set saw-fence calibration_value 100
	refuses 2 "out of the range -83886.08 mm to 83886.07 mm" \
		sikoctl set saw-fence calibration_value 100m
	same "$(cat "$value")" 1270

	run 0 sikoctl set saw-fence speed_limit 0.5m/s
	prints 50000 sikoctl get saw-fence speed_limit
	run 0 sikoctl set saw-fence scale 0.1mm
	prints "5.1 mm" sikoctl get saw-fence position
	refuses 2 "takes only: 0.001 mm" sikoctl set lift scale 0.1mm
	run 0 sikoctl set lift sampling-frequency 50Hz
	prints 50.000000 sikoctl get lift sampling_frequency
	refuses 2 "takes only: up down" sikoctl set lift count_direction left
}

test_a_new_scale_leaves_the_other_values_their_meaning() {
	plug_machine
	run 0 sikoctl calibrate saw-fence 250mm
	run 0 sikoctl set saw-fence speed_limit 2m/s
	run 0 sikoctl set saw-fence scale 0.1mm
	has "$err" "saw-fence now reads 2500.0 mm, and read 250.00 mm before; calibrate it again"
	prints 20000 sikoctl get saw-fence speed_limit
	prints "saw-fence now reads 250.0 mm" sikoctl calibrate saw-fence
	run 0 sikoctl set saw-fence scale 0.1in
	has "$err" "calibration_value now means 6350.00 mm, not 250.0 mm, so set it again"
}

test_a_new_direction_says_what_the_axis_reads() {
	plug_machine
	run 0 sikoctl calibrate table 250mm
	run 0 sikoctl set table direction DOWN
	has "$err" "table now reads 490.00 mm, and read 250.00 mm before; calibrate it again"
}

test_angles_and_targets() {
	line "add ma501@7 position=900"
	encoder "bits=13 gray=0 position=1"
	plug "ma501-angle; binary-13"
	prints "90.0 deg" sikoctl get 7 position
	run 0 sikoctl set 7 target 45deg
	has "$(cat "$RIG/line0")" 7.target=450
	refuses 2 "cannot be calibrated" sikoctl calibrate 7
	name=$(cat /sys/bus/iio/devices/*/in_angl0_label)
	prints "$name now reads 90.00000 deg" sikoctl calibrate "$name" 90deg
}

test_calibrate() {
	plug_machine
	prints "saw-fence now reads 250.00 mm" sikoctl calibrate saw-fence 250mm
	prints "table now reads 0.00 mm" sikoctl calibrate table
	line "set 9 off-tape"
	refuses 1 "too far from its tape" sikoctl calibrate press 1mm
	has "$(cat "$RIG/line0")" 9.eeprom-writes=0
}

test_a_warning_costs_no_position() {
	encoder sends=8007D080
	plug wcs
	refuses 0 "the encoder warns" sikoctl list --json
	has "$out" '"warning": true'
	has "$out" '"value": 800.0'
}

test_a_scale_of_many_decimals() {
	encoder sends=80020000
	plug la11
	name=$(cat /sys/bus/iio/devices/*/in_distance0_label)
	prints "$name now reads 250.0000000 mm" sikoctl calibrate "$name" 250mm
	run 0 sikoctl save file
	has "$(cat file)" "scale = 0.000000244140625000  # 0.000244140625 mm"
	prints "0 settings changed" sikoctl restore file
}

test_only_root_changes_settings() {
	plug_machine
	prints "5.15 mm" setpriv --reuid 65534 sikoctl get 7 position
	refuses 1 "only root" setpriv --reuid 65534 sikoctl calibrate 7
}

test_watch_prints_plain_lines_into_a_pipe() {
	plug_machine
	line "set 8 speed=20000; set 9 power=0"
	run 3 sikoctl watch -c 2 lift press
	same "$(echo "$out" | awk 'NR == 3 { print $2, ($5 > 19 && $5 < 21), $6, $7 }')" "lift 1 mm/s none"
	same "$(echo "$out" | awk 'NR == 4 { print $2, $3, $4, $5 }')" "press - - no-reply"
	run 0 sikoctl watch -c 1 --json table
	has "$out" '"label": "table", "fault": "none", "position": {"counts": -12000, "value": -120.00, "unit": "mm"}, "speed": null}'
}

# watch_shows_speed SPEED TOLERANCE ARGUMENT...: check the speed in watch's last line.
watch_shows_speed() {
	speed=$1 tolerance=$2
	shift 2
	run 0 sikoctl watch "$@"
	echo "$out" | tail -n 1 |
		awk "{ exit !(\$5 >= $speed - $tolerance && \$5 <= $speed + $tolerance) }" ||
		fail "$out"
}

test_watch_follows_a_shaft_that_turns_between_its_rounds() {
	encoder "bits=13 gray=0 ring=8192"
	plug binary-13
	for rpm in 200 1000 -1000; do
		encoder "speed=$((rpm * 8192 / 60))"
		watch_shows_speed $((rpm * 6)) 60 -c 2
	done
	# At this speed, the axis moves far less than a count during one round of readings.
	encoder speed=10
	watch_shows_speed 0.44 0.12 -c 6
}

test_watch_follows_a_ring_on_the_bus() {
	line "add msac501@7 speed=12000"
	plug msac501
	watch_shows_speed 1200 30 -c 2
}

test_watch_tells_jitter_from_a_slow_movement() {
	encoder "speed=17 span=2"
	plug msa510-ssi
	run 0 sikoctl watch -c 12 -i 50ms
	same "$(echo "$out" | awk '{ print $3 }' | sort -u | xargs)" "0.00 0.01 0.02"
	same "$(echo "$out" | awk 'NR > 1 { print $5 }' | sort -u)" 0.0

	encoder "span=0 speed=5"
	watch_shows_speed 0.05 0.015 -c 10
}

test_list_and_watch_show_a_limit_that_is_passed() {
	plug_machine
	run 0 sikoctl set lift rising_limit -1mm
	run 0 sikoctl set table falling_limit 0mm
	run 0 sikoctl set press rising_limit 10mm
	run 0 sikoctl list
	same "$(echo "$out" | awk 'NR > 1 { print $1, $7, $8 }' | sort | xargs)" \
		"lift none rising-limit press none saw-fence none table none falling-limit"
	run 0 sikoctl list --json
	same "$(echo "$out" | grep -o '"limit": "[a-z]*"' | cut -d ' ' -f 2 | sort | xargs)" \
		"falling none none rising"

	run 0 sikoctl set lift falling_limit 1mm
	run 0 sikoctl watch -c 1 lift
	has "$out" "none  both-limits"
	run 0 sikoctl watch -c 1 --json lift
	has "$out" '"limit": "rising falling"'
	line "set 8 off-tape"
	run 3 sikoctl watch -c 1 --json lift
	has "$out" '"limit": "unknown"'
}

test_positions_in_inches() {
	line "add ma501@7 position=900"
	encoder position=-12700
	plug "ma501-angle; msa510-ssi"
	run 0 sikoctl list --unit in
	has "$out" " -5.00000 in"
	has "$out" " 90.0 deg"
	prints "0.25000 rev" sikoctl get 7 position --unit rev
	prints '{"position": {"counts": -12700, "value": -5.00000, "unit": "in"}}' \
		sikoctl get table position --json --unit IN
	run 0 sikoctl set table rising_limit 254mm
	run 0 sikoctl get table --unit in
	has "$out" "rising_limit            10.00000 in"
	prints '"time [s]","table [in]","table speed [in/s]"
0.000000,-5.00000,' sikoctl record -c 1 --speed --unit in table
	encoder speed=5080
	watch_shows_speed 2 0.01 -c 2 --unit in table
	has "$out" " in/s"
	refuses 2 "--unit takes the unit of a position" sikoctl list --unit Hz
	refuses 0 "--unwrap adds no column" sikoctl record -c 1 --un table
}

test_watch_draws_a_trend_on_a_terminal() {
	plug_machine
	line "set 8 speed=20000"
	# sikosim gives us a terminal, and in service mode logs each character that it is sent.
	simulate --pty terminal --service msa510-1
	LC_ALL=C TERM=vt100 sikoctl watch -c 8 lift >terminal || fail "watch failed"
	eventually grep -q '^>#' log
	has "$(sed -n 's/^>\(.\) <?$/\1/p' log | tr -d '\n')" '_.,-~=*#'
}

test_record_a_count() {
	plug_machine
	run 0 sikoctl record -c 3 -r 10 saw-fence lift
	same "$(echo "$out" | sed -E 's/^(0\.[0-9]{6}),/T,/')" '"time [s]","saw-fence [mm]","lift [mm]"
T,5.15,-0.465
T,5.15,-0.465
T,5.15,-0.465'
	has "$err" "3 scans, 0 failed readings; lost: 0 on a full buffer, 0 on a busy wire"
	prints 100.000000 sikoctl get 7 sampling_frequency
	refuses 2 "--rate: out of the range" sikoctl record -r 900kHz lift
}

test_record_a_duration_with_failed_readings() {
	plug_machine
	encoder high-from=0
	run 3 sikoctl record --duration 995ms --rate 100Hz table
	same "$(echo "$out" | grep -c '^0\.[0-9]*,$')" 100
	has "$err" "100 failed readings"
}

test_record_reports_lost_scans() {
	plug_machine
	run 3 sikoctl record -c 20 -r 200 --device sikonetz3
	has "$err" "lost: 0 on a full buffer, 4"
	# A pipe that nobody reads for a while
	sikoctl record -c 6000 -r 200 table 2>stderr | { sleep 40 && cat >/dev/null; }
	grep -q 'lost: [1-9][0-9]* on a full buffer' stderr || fail "$(cat stderr)"
}

test_record_ends_cleanly_and_disturbs_no_other_reader() {
	plug_machine
	start sikoctl record -r 20 lift >first 2>/dev/null
	eventually grep -q -- -0.465 first
	run 0 sikoctl record -c 1 lift
	same "$(cat "$(device_of lift)/buffer1/enable")" 1
	stop "$started" || fail "SIGTERM gave $?"
	same "$(cat "$(device_of lift)/buffer1/enable")" 0
	prints 100.000000 sikoctl get lift sampling_frequency
	refuses 1 "cannot write the output" sh -c 'sikoctl record -c 2 lift >/dev/full'
}

test_watch_goes_on_when_one_device_goes() {
	plug_machine
	start sikoctl watch -i 50ms lift table >rows
	eventually grep -q table rows
	unbind_encoder table
	eventually grep -q 'table.*gone' rows
	eventually sh -c "grep -A1 'table.*gone' rows | grep -q 'lift.*-0.465 mm'"
	plug none
	wait "$started"
	same $? 1
}

test_a_label_stays_text() {
	line "add msa111c@7 position=1"
	plug hostile-label
	run 0 sikoctl record -c 1
	has "$out" '"time [s]","'"'"'=cmd|""x"",?[2J%] [mm]"'
	run 0 sikoctl list --json
	has "$out" '"label": "=cmd|\"x\",\u001b[2J%]"'
	run 0 sikoctl save file
	prints "0 settings changed" sikoctl restore file
}

test_usage() {
	for command in list get set calibrate watch record save restore scan survey attach \
		service doctor; do
		run 0 sikoctl $command --help
		has "$out" "Usage: sikoctl $command"
	done
	run 0 sikoctl help save
	has "$out" "Usage: sikoctl save"
	refuses 2 "is no command" sikoctl lsit
	refuses 2 "usage: sikoctl set" sikoctl set 7
	refuses 2 "takes no --json" sikoctl record --json
	refuses 2 "--count takes a whole number" sikoctl record -c 1.5
	refuses 1 "sikoctl doctor" sikoctl list
}

test_set_says_where_a_label_is_set() {
	plug msa510-ssi
	refuses 2 "the property label in the devicetree node, or label= in" sikoctl set table label slide
}

run_cases
