#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikod's registers, as mbpoll reads them while axes come and go.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/gateway.sh
. "$HERE/../lib/gateway.sh"

# serve_machine [MODBUS-LINE]
serve_machine() {
	plug_machine
	serve "$FOUR_SLOTS" "[modbus]" "$@"
	eventually holds32 100 5150
	eventually holds32 130 -120000
}

# lacks SLOT'S-FIRST-REGISTER FAULT-CODE: check that the slot has that fault, and no values.
lacks() {
	eventually holds $(($1 + 2)) "$2 0"
	for offset in 0 4 6; do
		now holds32 $(($1 + offset)) $NO_VALUE
	done
}

test_the_map_is_as_released() {
	serve_machine
	now holds 2 "4 0 0"
	now holds 0 1
	now holds 110 "65535 65071 0 0"
	same "$(poll -r 120 -t 3:int -B)" 9000
	now holds32 106 $NO_VALUE
	[ "$(poll -r 108)" -le 100 ] || fail "too old: $(cat polled)"
	beat=$(poll -r 1)
	sleep 0.2
	[ "$(poll -r 1)" -gt "$beat" ] || fail "the heart does not beat"

	line "set 8 speed=-2000"
	eventually holds32 114 -2000
	run 0 poll -r 15 -c 125
	refuses 1 "Illegal data address" poll -r 139 -c 2
	refuses 1 "Illegal function" poll -t 0 -r 0
}

test_the_printed_map_names_each_register() {
	plug_machine
	configure "[slot 2]" "axis = lift" "[slot 3]" "axis = absent" "modbus-unit = 0,01 in"
	run 0 sikod -c sikod.conf --print-map
	has "$out" "     110  int32   lift: position in 0.001 mm"
	has "$out" "     126  int32   absent: target minus position in 0.254 mm"
	same "$(echo "$out" | grep -c '^ *[0-9]')" 17
}

test_a_fault_gives_no_position_and_its_code() {
	leave_no_files
	serve_machine
	line "set 7 power=0; set 8 off-tape"
	lacks 100 1
	lacks 110 4
	run 0 sikoctl uncalibrate table
	lacks 130 11
	now holds32 120 9000
	line "set 7 power=1"
	eventually holds32 100 5150
}

test_units_empty_slots_and_numbers_that_do_not_fit() {
	plug_machine
	line "set 9 position=2147484"
	serve "[slot 1]" "axis = 7" "modbus-unit = 0.01 mm" "[slot 3]" "axis = lift" "unit = deg" \
		"[slot 4]" "axis = press" "modbus-unit = 1 nm" "[modbus]"
	eventually holds32 100 515
	lacks 110 201
	lacks 120 202
	lacks 130 203
	line "set 9 position=2147"
	eventually holds32 130 2147000
}

test_an_angle_is_in_thousandths_of_a_degree() {
	encoder bits=16 position=16384
	plug magnet-chip
	serve "[slot 1]" "axis = magnet" "[modbus]"
	eventually holds32 100 90000
}

# A scan of this bus takes 150 ms, so each position is too old when it arrives.
test_an_old_position_is_not_served() {
	slots=
	for address in $(seq 31); do
		line "add msa111c@$address position=$address"
		slots="$slots
[slot $address]
axis = $address"
	done
	plug full
	serve "max-age = 100 ms" "$slots" "[modbus]"
	lacks 400 200
	[ "$(poll -r 408)" -gt 100 ] || fail "too young: $(cat polled)"
	stop "$sikod"
	serve "$slots" "[modbus]"
	eventually holds32 400 31
}

test_the_flags_show_a_limit_and_a_warning() {
	serve_machine
	run 0 sikoctl set lift rising_limit 1mm
	line "set 8 position=1000"
	eventually holds 113 2
	run 0 sikoctl set lift rising_limit off
	eventually holds 113 0

	plug none
	encoder biss bits=26 position=1000 status=0x80
	plug biss-26
	eventually holds 132 "0 1"
}

test_axes_come_and_go() {
	leave_no_files
	serve "$FOUR_SLOTS" "[modbus]"
	lacks 100 100
	plug_machine
	eventually holds32 100 5150
	eventually holds32 130 -120000
	run 0 sikoctl calibrate table 40mm --save
	eventually holds32 130 40000

	# The encoder comes back without its calibration, and must not read -120 mm.
	plug none
	lacks 100 100
	plug "three; msa510-ssi"
	eventually holds32 100 5150
	lacks 130 11
	run 0 sikoctl restore
	eventually holds32 130 40000
}

test_an_axis_that_is_described_anew_is_found_again() {
	line "add msa111c@7 position=1; add msa111c@8 position=2"
	plug markup-label
	serve "[slot 1]" "axis = 7" "[modbus]"
	eventually holds32 100 1
	plug none
	lacks 100 100
	plug accents
	eventually holds32 100 1
}

test_a_label_that_comes_to_fit_two_axes_gives_no_position() {
	serve_machine
	echo "add msa111c@8" >$RIG/line1
	plug second-lift
	lacks 110 100
	eventually said "'lift' fits lift of"
	eventually holds32 100 5150
}

test_a_lost_calibration_is_noticed_also_beside_iio_readdev() {
	plug_machine
	run 0 sikoctl calibrate table 40mm
	start iio_readdev -T 0 -b 1 ssi-encoder >/dev/null 2>&1
	eventually grep -qx 1 "$(device_of table)/buffer/enable"
	serve "$FOUR_SLOTS" "[modbus]"
	eventually holds32 130 40000
	plug "none; three; msa510-ssi"
	sleep 3
	lacks 130 11
}

test_it_runs_beside_other_programs_whichever_starts_first() {
	plug_machine
	start iio_readdev -T 0 -b 1 ssi-encoder >/dev/null 2>&1
	reader=$started
	eventually grep -qx 1 "$(device_of table)/buffer/enable"
	serve "$FOUR_SLOTS" "[modbus]"
	eventually holds32 130 -120000
	now said "reading singly: another program is reading"
	stop "$reader"
	eventually said "streaming the device of table"

	run 0 sikoctl record -c 3 lift table
	has "$out" ",-0.465,-120.00"
	same "$(iio_readdev -T 0 -b 1 -s 1 ssi-encoder 2>/dev/null | words 4 | cut -d ' ' -f 1)" -12000
	now holds32 130 -120000
}

test_a_device_on_a_silent_trigger_pin_is_read_all_the_same() {
	encoder position=100
	plug camera-x
	serve "[slot 1]" "axis = x" "[modbus]"
	eventually holds 102 0
	now said "has a trigger"
}

test_the_recipe_covers_an_axis_without_a_slot() {
	plug_machine
	write_recipes
	serve "[slot 1]" "axis = Saw Fence" "[modbus]"
	run 0 sikoctl recipe load Door
	eventually holds32 106 607350
	now holds 3 "1 0"
	run 0 sikoctl recipe load Here
	eventually holds 3 "2 1"
	now holds 103 4
	encoder position=-12011
	eventually holds 3 "2 0"
	encoder position=-12010
	eventually holds 3 "2 1"
	unbind_encoder table
	eventually holds 3 "2 0"
}

test_a_display_gets_its_target_back() {
	line "add ma501@3"
	plug format
	write_recipes
	printf '%s\n' 'recipe,stop [mm]' tolerance,1 A,25 >/etc/sikoctl/recipes.csv
	run 0 sikoctl recipe load A
	serve "[slot 1]" "axis = stop" "[modbus]"
	eventually holds32 106 25000
	line "set 3 power=0; set 3 power=1"
	eventually grep -qx 250 "$(device_of stop)/out_distance3_raw"
}

write() {
	mbpoll -0 -1 -q -r "$1" 127.0.0.1 "$2" ${3:+"$3"}
}

test_nothing_can_be_written_by_default() {
	write_recipes
	serve_machine
	refuses 1 "Illegal function" write 3 1
	now holds 3 0
}

test_a_plc_may_choose_the_recipe_and_nothing_else() {
	write_recipes Far,1e9,
	serve_machine "choose-recipe = yes"
	run 0 write 3 2
	eventually holds 3 "2 1"
	loaded=$(stat -c %i /var/lib/sikoctl/active-recipe)
	run 0 write 3 2
	same "$(stat -c %i /var/lib/sikoctl/active-recipe)" "$loaded"

	refuses 1 "Illegal data value" write 3 9
	refuses 1 "server failure" write 3 3
	now said "row 5, column B (saw-fence): the axis cannot reach"
	refuses 1 "Illegal data address" write 4 1
	refuses 1 "Illegal data address" write 3 1 1
	now holds 3 "2 1"

	# The old recipe's "ready" must be cleared by the time that sikod answers the write.
	run 0 write 3 1
	now holds 3 "1 0"
	run 0 write 3 0
	refuses 3 "no recipe is active" sikoctl recipe check
}

# Print the listening sockets (state 0A). The kernel writes 127.0.0.1 as 0100007F.
listening() {
	awk '$4 == "0A" { print $2 }' /proc/net/tcp /proc/net/tcp6 | sort | xargs
}

test_only_what_is_configured_listens_and_only_on_loopback() {
	refuses 0 "there is nothing to serve" sikod -c /usr/share/sikoctl/sikod.conf
	serve_machine
	same "$(listening)" 0100007F:01F6
	refuses 1 "Modbus: cannot listen at 127.0.0.1, port 502: Address already in use" \
		sikod -c sikod.conf
	stop "$sikod"
	same $? 0

	configure "$FOUR_SLOTS" "[modbus]" "port = 70000"
	refuses 2 "sikod.conf:11: port: give a number" sikod -c sikod.conf
	configure "$FOUR_SLOTS" "[http]" "recipe-token = 0123456789abcdef"
	chmod 644 sikod.conf
	refuses 0 "a secret that every user can read" sikod -c sikod.conf --check
}

# Until udev has restored a device and opened it to the group, its positions may be wrong.
test_a_device_that_udev_has_not_opened_is_not_read() {
	plug_machine
	configure "$FOUR_SLOTS" "[modbus]" "port = 1502"
	chmod 644 sikod.conf
	start setpriv --reuid 65534 --regid 500 --clear-groups sikod -c sikod.conf 2>messages
	eventually said "streaming needs root or the group siko"
	same "$(poll -p 1502 -r 130 -c 3)" "32768 0 103"
}

run_cases
