#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl scan, attach and doctor, ldattach, and sikosim on a pty.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

test_scan_finds_every_model_and_only_reads() {
	simulate --pty bus --echo msa510-1@1,position=-5 msa111c@2,off-tape aea111-1@3,cable-break \
		ma501@4 ma10-4-incremental@5 ma10-4-ssi@6 ma10-4-speed@7 ma10-4-pieces@8 other@31
	run 0 sikoctl scan bus
	same "$(echo "$out" | awk 'NR > 1 { printf "%s:%s:%s ", $1, $2, $6 }')" \
		"1:msa510-1:-5 2:msa111c:- 3:aea111-1:- 4:ma501:0 5:ma10-4-incremental:0 6:ma10-4-ssi:0 7:ma10-4-speed:0 8:ma10-4-pieces:0 31:sikonetz3-node:0 "
	same "$(grep -o '>.. ..' log | cut -c 5- | sort -u | xargs)" "10 16 18 1B 1C 6C"
	echo report >control
	eventually grep -q violations=0 log
}

test_scan_warns_of_a_collision() {
	simulate --pty bus msa111c,position=5 msa111c,position=77 msa510-1@2
	run 3 sikoctl scan --json bus
	has "$err" "address 1 gives garbled replies: addresses may collide"
	has "$out" '"collisions": [1]}'
}

test_scan_does_not_take_service_mode_for_collisions() {
	simulate --pty bus --service --boot-ms 0 msa111c
	run 3 sikoctl scan bus
	same "$err" "sikoctl: most addresses give garbled replies; check that no sensor is in service mode, and check the wiring"
}

test_scan_says_when_nobody_answers() {
	simulate --pty bus
	refuses 1 "no sensor answers" sikoctl scan bus
	refuses 1 "No such file" sikoctl scan /dev/ttyNONE
	refuses 2 "no serial port" sikoctl scan /dev/null
}

test_survey_shows_the_bytes_and_writes_nothing() {
	simulate --pty bus msa510-1@7,position=515 other@8
	run 0 sikoctl survey bus
	has "$out" "> 87 1E 99 < 07 1E 03 00 00 1A"
	has "$out" "> 87 16 90 < 87 82 05"
	has "$out" "> C0 4F 8F 87 16 91 < 07 16 03 02 00 10"
	same "$(grep -o '>88 ..' log | sort -u | xargs)" ">88 16 >88 1B"
	echo report >control
	eventually grep -q 8.eeprom-writes log
	same "$(grep -cE '^(violations|[78].(eeprom-writes|frozen))=0' log)" 5
}

test_the_overlay_compiles_and_labels_stay_text() {
	simulate --pty bus msa510-1@17 ma10-4-speed@3
	label='a"; evil = "\ */ &{x}'
	sikoctl scan bus --overlay uart1 --label "17=$label" >overlay.dts || fail "scan failed"
	prints "" dtc -@ -I dts -O dtb -o overlay.dtbo overlay.dts
	same "$err" ""
	prints "$label" fdtget overlay.dtbo /fragment@0/__overlay__/sikonetz3/sensor@11 label
	prints speed fdtget overlay.dtbo /fragment@0/__overlay__/sikonetz3/sensor@3 siko,variant
	refuses 2 "the UART's label" sikoctl scan bus --overlay 'uart1 { evil; }'
}

test_an_overlay_is_not_made_for_a_tty_or_a_file() {
	for uart in /dev/ttyAMA0 ttyS1; do
		refuses 2 "that is a tty's name" sikoctl scan bus --overlay $uart
	done
	refuses 2 "on this board that port is /pl011@9000000" sikoctl scan bus --overlay /dev/ttyAMA0
	refuses 2 "standard output" sikoctl scan bus --overlay /boot/siko.dtso
	refuses 2 "the devicetree's root" sikoctl scan bus --overlay /proc/device-tree/soc/serial@0
	refuses 2 "the UART's label" sikoctl scan bus --overlay /soc/
}

test_one_option_may_hold_several_labels() {
	simulate --pty bus msa510-1@6 msa510-1@7 msa111c@8 ma501@9
	run 0 sikoctl scan bus --overlay uart1 --reply-gap-us 700 --label '7=a,left, 8=b,9="c,6=d"'
	same "$(echo "$out" | grep -o 'label = .*' | tr '\n' ' ')" \
		'label = "a,left"; label = "b"; label = "c,6=d"; '
	has "$out" "siko,reply-gap-us = <700>;"
	has "$err" "all of 'c,6=d' is taken as the label"

	run 0 sikoctl scan bus --overlay uart1 --label 7=Lift --label 8=lift
	has "$err" "'Lift' names both address 7 and address 8"
	refuses 2 "an address from 1 to 31" sikoctl scan bus --overlay uart1 --label 7=a,32=b
}

test_a_key_may_follow_the_label() {
	simulate --pty bus ma501@3,position=25 ma501@4 ma501@5
	start sikoctl attach bus 3=ma501,label=fence,scale=0.1mm 4=ma501,label=a,scael=1mm \
		5=ma501,label=sensor6 6=ma501 >attach.log 2>&1
	eventually grep -q attached attach.log
	prints "2.5 mm" sikoctl get fence position
	has "$(cat attach.log)" "all of 'a,scael=1mm' is taken as the label"
	has "$(cat attach.log)" "'sensor6' names both address 5 and address 6"
}

test_ldattach_alone_is_enough_on_a_pty() {
	simulate --pty bus msa510-1@7,position=515 msa111c@8,position=-465
	start ldattach --debug -s 19200 -8 -n -1 29 bus 2>/dev/null
	eventually sikoctl list
	same "$(iio_readdev -T 0 -b 16 -s 16 sikonetz3 2>/dev/null | words 4 | cut -d ' ' -f 1,2 | uniq -c | xargs)" \
		"16 515 -465"
	refuses 1 "line discipline 29 attached" sikoctl scan bus
	# A pty keeps its discipline for as long as its master is open.
	stop "$simulator"
	refuses 1 "there is no axis" sikoctl list
}

test_attach_describes_and_survives_a_hang_up() {
	simulate --pty bus ma501@3,position=25 ma10-4-ssi@4,position=900
	refuses 2 "is no model" sikoctl attach bus 3=ma502
	refuses 2 "the address is already in use" sikoctl attach bus 3=ma501 3=ma501
	chmod 666 bus
	refuses 1 "needs root" setpriv --reuid 65534 sikoctl attach bus
	# The first attempt must have left the port open to all users.
	refuses 1 "needs root" setpriv --reuid 65534 sikoctl attach bus

	start sikoctl attach bus 3=ma501,scale=0,1mm,label=stop,left 4=ma10-4-ssi,steps=3600 >attach.log 2>&1
	attach=$started
	eventually grep -q attached attach.log
	prints "2.5 mm" sikoctl get stop,left position
	prints "90.0 deg" sikoctl get 4 position
	refuses 1 "a bus is attached to it" setpriv --reuid 65534 sikoctl scan bus

	start sikoctl record >rows 2>record.log
	eventually grep -q 2.5,90.0 rows
	stop "$simulator"
	wait "$attach" && fail "attach did not fail"
	wait "$started" && fail "record did not fail"
	has "$(cat attach.log)" "has gone away"
	has "$(cat record.log)" "the stream ended"
}

test_sikosim_keeps_its_eeprom_in_format_1() {
	cp "$HERE/data/eeprom-1.txt" memory
	simulate --pty bus msa111c,position=130,eeprom=memory
	start sikoctl attach bus 12=msa111c >attach.log
	eventually grep -q attached attach.log
	prints "0.470 mm" sikoctl get 12 position
	run 0 sikoctl set 12 calibration_value 2mm
	has "$(cat memory)" calibration=2000
	refuses 1 "memory:1: expected" sikosim --pty other aea111-1,eeprom=memory
	refuses 2 "unknown model" sikosim --pty other msa9
}

test_doctor_is_content_with_a_working_machine() {
	plug_machine
	run 0 sikoctl doctor
	has "$out" "ok      saw-fence: msa510-1 reads 5.15 mm"
}

test_doctor_finds_no_node() {
	run 3 sikoctl doctor --json
	has "$out" '{"level": "problem", "subject": "devicetree", "text": "no node describes a sensor'
}

test_doctor_finds_the_module_missing_or_the_node_refused() {
	rmmod ssi-encoder
	plug bad-no-bits
	run 3 sikoctl doctor
	modprobe ssi-encoder
	has "$out" "encoder@0: the module is not loaded; run 'modprobe ssi-encoder'"
	run 3 sikoctl doctor
	has "$out" "encoder@0: the driver refused it"
}

test_doctor_finds_silence_and_a_wrong_sensor() {
	plug three
	run 3 sikoctl doctor
	has "$out" "lift: no-reply: the sensor is silent"
	has "$out" "RS-485 mode is not set on the UART"
	line "add msa111c@7"
	run 3 sikoctl doctor
	has "$out" "saw-fence: wrong-device"
	same "$(echo "$out" | grep -c RS-485)" 0
}

test_doctor_finds_who_holds_the_buffer() {
	plug_machine
	start sikoctl record -r 1 lift >rows 2>&1
	eventually grep -q -- -0.465 rows
	run 0 sikoctl doctor
	has "$out" "the buffer is held by sikoctl (process $started)"
}

run_cases
