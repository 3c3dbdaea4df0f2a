#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl service against sikosim's service modes.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

serve() {
	simulate --pty port --service "$@"
}

# sets NAME VALUE COMMAND-ON-THE-WIRE [WHAT-IT-THEN-READS]
sets() {
	prints "${4:-}" sikoctl service port set "$1" "$2"
	has "$(cat log)" ">$3 <>"
}

test_msa510_1() {
	serve msa510-1,position=515
	run 0 sikoctl service port
	has "$(echo "$out" | xargs)" "model msa510-1 line 4800 baud type MSA510/1 firmware V0.03 position 515 counts"
	sets address 7 J07 7
	sets zero-point -3 F1-0000003 "-3 counts"
	sets calibration-value 1250 F2+0001250 "1250 counts"
	sets boundary 200000 F3+0200000 "200000 counts"
	sets resolution 0.01in H6 0.01in
	sets direction down T1
	sets ssi-code binary N1
	sets baud 115200 V115200 115200
	run 0 sikoctl service port "do" calibrate
	prints '{"position": "1250 counts"}' sikoctl service port get position --json
	run 0 sikoctl service port "do" reset
	prints 4800 sikoctl service port get baud
	refuses 2 "has no 'align'" sikoctl service port "do" align
}

test_msa111c_after_its_boot_loader_and_with_an_echo() {
	serve --echo msa111c,position=515,off-tape
	run 0 sikoctl service port
	has "$(echo "$out" | xargs)" "serial-number 123456789 position 0.515 mm"
	has "$(echo "$out" | xargs)" "response-delay 6 temperature 31 cosine 1024 sine -512 status 0x01 tape-distance flags 0x20 filter reset-cause 0x03 power-on brown-out"
	sets address 31 H31 31
	sets calibration-value -12,5mm F3-0012500 "-12.500 mm"
	sets zero-point 0.9996mm F2+0001000 "1.000 mm"
	has "$err" "the nearest is taken, 1.000 mm"
	sets boundary 2m F4+2000000 "2000.000 mm"
	sets direction down T1 down
	sets filter off T4 off
	sets response-delay 250 R2250 250
	run 0 sikoctl service port "do" align --yes
	prints "0x11 tape-distance aligning" sikoctl service port get status
	run 0 sikoctl service port get eeprom
	same "$(echo "$out" | wc -w)" 128
}

test_aea111_1() {
	serve aea111-1,cable-break
	run 3 sikoctl service port get position
	same "$out" none
	prints "0x08 cable-break" sikoctl service port get status
	sets address 12 N12 12
	sets ssi-code binary R0_01100000 binary
	sets filter off R0_01000000 off
	prints speed sikoctl service port get monitoring
	sets monitoring jump S01003 jump
	prints "0x50 jump-monitoring cable-break-detection" sikoctl service port get flags
}

test_ma10_4() {
	serve ma10-4-ssi,baud=2400
	run 0 sikoctl service port names
	has "$(echo "$out" | xargs)" "model ma10-4-ssi line 2400 baud"
	sets calibration-value -5 F2-000005 "-5 counts"
	sets display-divisor 100 Y2 100
	sets encoder-bits 24 H400024 24
	sets ssi-format tree,gray,timeout M101
	sets keys 210 I210
	refuses 2 "has no 'address'" sikoctl service port set address 2
}

test_every_readable_item_of_every_model_is_answered() {
	for model in aea111-1 ma10-4-incremental ma10-4-ssi ma10-4-speed ma10-4-pieces; do
		serve $model
		run 0 sikoctl service port --json
		has "$out" "{\"model\": \"$model\""
		stop "$simulator"
	done
}

test_an_msa510_1_that_takes_one_letter_case() {
	for habit in upper-only lower-only lower-only,ignore-unknown; do
		serve "msa510-1,$habit"
		sets address 7 J07 7
		run 0 sikoctl service port "do" reset
		eventually grep -q '^>K' log
		stop "$simulator"
	done
}

test_a_memory_cell_that_starts_like_its_command() {
	for echo in "" --echo; do
		serve $echo msa510-1,lower-only,memory=0xc123
		run 0 sikoctl service port get eeprom
		same "$(echo "$out" | cut -d ' ' -f 13)" c123
		stop "$simulator"
	done
}

test_57600_baud_in_either_spelling() {
	serve msa510-1
	sets baud 57600 V057600 57600
	stop "$simulator"
	serve msa510-1,baud-57200
	sets baud 57600 V057200 57600
	prints 57600 sikoctl service port get baud
}

test_a_divisor_that_reads_as_its_index() {
	serve ma10-4-ssi,divisor-index,divisor=1
	prints 1 sikoctl service port get display-divisor
	has "$err" "may also stand for 10"
	sets display-divisor 1 Y0 1
	prints 1 sikoctl service port get display-divisor
	same "$err" ""
	sets display-divisor 10 Y1 10
	sets display-divisor 1000 Y3 1000
	prints 1000 sikoctl service port get display-divisor
}

test_a_refused_read_costs_only_its_own_line() {
	for habit in refuse ignore; do
		# 0x4533 is the command "E3", which reads the calibration value.
		serve "aea111-1,$habit=0x4533"
		run 3 sikoctl service port --json
		has "$err" "calibration-value is left out"
		has "$out" '"boundary": "0.000 mm"'
		has "$out" 'cable-break-detection"}'
		sets calibration-value 1mm F3+0001000
		stop "$simulator"
	done
}

test_an_unknown_name_asks_for_the_model() {
	serve ma10-4-speed,odd-name
	refuses 1 "say what it is with --model" sikoctl service port
	prints 1 sikoctl service port --model MA10_4_speed get decimal-places
}

test_a_refused_cycle_time_points_to_the_menu() {
	# 0x4d is the command "M", which sets the cycle time.
	serve ma10-4-speed,refuse=0x4d
	refuses 1 "refused 'M002'; set it in the device's menu" sikoctl service port set cycle-time 1s
}

test_an_msa111c_takes_three_bytes() {
	serve --boot-ms 0 msa111c
	refuses 2 "out of the range -8388608 to 8388607" sikoctl service port set boundary 8388.608mm
	sets zero-point -8388.608mm F2-8388608 "-8388.608 mm"
}

test_an_msa510_1_off_its_tape() {
	serve msa510-1,off-tape,no-position=5555555
	run 3 sikoctl service port get position
	same "$out" none
}

test_names_and_values_in_any_spelling() {
	serve msa510-1
	sets Calibration_Value 5 F2+0000005 "5 counts"
	sets scale "0,1 mm" H2 0.1mm
	sets count_direction DOWN T1
	prints 0.1mm sikoctl service port GET resolution
}

test_a_factory_reset_asks_first() {
	serve aea111-1@9
	refuses 1 "not confirmed" sikoctl service port "do" factory-reset
	prints 9 sikoctl service port get address
	echo yes >answer
	run 0 sikoctl service port "do" factory-reset <answer
	prints 1 sikoctl service port get address
}

test_bad_input_and_a_wrong_model_write_nothing() {
	serve msa510-1
	refuses 2 "out of the range 1 to 31" sikoctl service port set address 32
	refuses 2 "cannot be set" sikoctl service port set position 3
	# S00000 would calibrate an MSA111C, and resets an MSA510/1.
	refuses 2 "so it is no msa111c" sikoctl service port --model msa111c "do" calibrate
	same "$(grep '^>' log | sort -u)" ">A0 <MSA510/1>"
	prints 1 sikoctl service port set address 1
	same "$(grep -c '^>J' log)" 0
}

test_a_value_that_is_not_kept_is_an_error() {
	serve aea111-1,worn-out
	refuses 1 "did not keep the value" sikoctl service port set address 2
}

test_a_sensor_in_bus_mode_gets_no_command() {
	simulate --pty port msa111c
	refuses 1 "switched on in service mode" sikoctl service port
}

run_cases
