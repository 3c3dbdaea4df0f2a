#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Stored buses, and waiting for their ports. system/walkthrough.sh has systemd and USB.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

BUSES=/etc/sikoctl/buses.conf

reset_hardware() {
	rm -rf /etc/sikoctl /tmp/saw /tmp/press
}

# store LINE...
store() {
	mkdir -p /etc/sikoctl
	printf '%s\n' "$@" >$BUSES
}

reads() {
	[ "$(sikoctl get "$1" position)" = "$2" ]
}

test_format_1_runs_each_bus_whenever_its_port_is_there() {
	store "$(cat "$HERE/data/buses-1.conf")"
	start sikoctl attach >attach.log 2>&1
	attach=$started
	eventually grep -q "waiting for /tmp/press" attach.log

	simulate --pty /tmp/saw ma501@3,position=25 ma10-4-ssi@4,position=900 aea111-1@9,position=7
	eventually reads "stop, left #1" "2.5 mm"
	prints "90.0 deg" sikoctl get turntable position
	prints 7 sikoctl get Säge raw

	for position in 100 200; do
		simulate --pty /tmp/press msa510-1@7,position=$position
		eventually reads ram "${position%00}.00 mm"
		stop "$simulator"
		rm -f /tmp/press
	done
	prints "2.5 mm" sikoctl get 3 position

	kill "$attach"
	wait "$attach" || fail "attach gave $?"
	refuses 1 "there is no axis" sikoctl list
}

test_format_2_holds_a_position_back_until_the_axis_is_calibrated() {
	store "$(cat "$HERE/data/buses-2.conf")"
	simulate --pty /tmp/saw msa510-1@7,position=100 msa111c@8,position=2000
	start sikoctl attach >attach.log 2>&1
	eventually reads lift "2.000 mm"
	refuses 3 uncalibrated sikoctl get saw-fence position
	prints "saw-fence now reads 5.00 mm" sikoctl calibrate saw-fence 5mm
}

test_only_a_file_that_needs_version_2_gets_it() {
	ln -s /dev/console port
	run 0 sikoctl attach --save port 7=msa510-1,label=a,calibration-required
	prints "sikoctl-buses 2" head -n 1 $BUSES
	has "$(cat $BUSES)" "7 = msa510-1, calibration-required, label=a"
	run 0 sikoctl attach --save port 7=msa510-1,label=a
	prints "sikoctl-buses 1" head -n 1 $BUSES
	refuses 2 "calibration-required takes no value" sikoctl attach bus 7=ma501,calibration-required=0
}

test_wait_brings_a_typed_description_back() {
	start sikoctl attach --wait bus 3=ma501,label=stop,scale=1mm >attach.log 2>&1
	eventually grep -q "waiting for bus" attach.log
	for position in 5 6; do
		simulate --pty bus ma501@3,position=$position
		eventually reads stop "$position mm"
		stop "$simulator"
		rm -f bus
	done
}

test_scan_saves_and_keeps_what_it_cannot_know() {
	store "$(cat "$HERE/data/buses-1.conf")"
	simulate --pty /tmp/saw ma501@3 msa111c@4 msa510-1@5
	run 3 sikoctl scan /tmp/saw --save --label 5=lift
	has "$err" "Säge at address 9 does not answer; it stays"
	has "$err" "address 4 was model ma10-4-ssi and is msa111c"
	same "$(cat $BUSES)" 'sikoctl-buses 1
# The saw in hall 2

[/tmp/saw]
reply-gap-us = 500
3 = ma501, scale=0.1mm, label="stop, left #1"
4 = msa111c, label=turntable
9 = aea111-1, check-status, label=Säge
5 = msa510-1, label=lift
# 0.1 degrees

[/tmp/press]
7 = msa510-1, label=ram

end'
	run 0 cmp $BUSES.bak "$HERE/data/buses-1.conf"
	same "$(grep -o '>.. ..' log | cut -c 5- | sort -u | grep -c '^[2345]')" 0
}

test_a_scan_that_cannot_be_sure_keeps_the_stored_model() {
	simulate --pty bus ma10-4-incremental@4
	run 0 sikoctl attach --save bus 4=ma10-4-ssi,steps=3600
	run 0 sikoctl scan bus --save --label 4=turntable
	has "$(cat $BUSES)" "4 = ma10-4-ssi, steps=3600, label=turntable"
}

test_a_doubtful_scan_saves_nothing() {
	simulate --pty bus msa510-1@7 msa111c@8
	refuses 3 "nothing is saved" sikoctl scan bus --save --label 9=lift
	refuses 2 "'A' names both address 7 and address 8" sikoctl scan bus --save --label 7=A,8=a
	refuses 1 "has no name that lasts" sikoctl scan "$(readlink bus)" --save
	[ ! -e $BUSES ] || fail "saved: $(cat $BUSES)"
}

test_attach_saves_and_finds_a_bus_by_any_name_of_its_port() {
	simulate --pty bus ma501@3,position=25 ma10-4-speed@4 ma10-4-pieces@5
	run 0 sikoctl attach --save bus 3=MA501,label=stop,Resolution=0,1mm \
		4=ma10-4-speed,scale=1mm/s 5=ma10_4_pieces,scale=10pcs
	run 0 sikoctl attach --save bus --reply-gap-us 300
	same "$(sed -n 3,7p $BUSES)" "[$PWD/bus]
reply-gap-us = 300
3 = ma501, scale=0.1mm, label=stop
4 = ma10-4-speed, scale=1mm/s
5 = ma10-4-pieces, scale=10pcs"
	prints "/dev/console has no bus in $BUSES" sikoctl attach --boot /dev/console

	start sikoctl attach --boot "$(readlink bus)" >attach.log
	eventually reads stop "2.5 mm"
}

test_saving_refuses_what_would_not_come_back() {
	store "$(cat "$HERE/data/buses-1.conf")"
	simulate --pty bus
	refuses 2 "the bus on /tmp/press has an axis 'ram' too" sikoctl attach --save bus 7=ma501,label=RAM
	refuses 2 "cannot hold a name" sikoctl attach --save bus "7=ma501,label=a
8 = ma501"
	refuses 2 "resolution is fixed" sikoctl attach --save bus 7=msa111c,scale=1mm
	refuses 2 "7=ma501,check-status" sikoctl attach --save bus 7=ma501,check-status
	refuses 2 "describe the sensors" sikoctl attach --save bus
	refuses 1 "Permission denied" setpriv --reuid 65534 sikoctl attach --save bus 7=ma501
	run 0 cmp $BUSES "$HERE/data/buses-1.conf"
}

test_the_file_may_be_typed_in_any_editor() {
	simulate --pty /tmp/saw ma501@3,position=25
	mkdir /etc/sikoctl
	printf 'SIKOCTL-BUSES 1\r\n[ "/tmp/saw" ]\r\nReply_Gap_us=0\r\n 03=MA501 , Label = S\344ge , scale = 0,1\240mm\r\nEnd' >$BUSES
	start sikoctl attach /tmp/saw >attach.log
	eventually reads 3 "2.5 mm"
	prints Säge sikoctl get 3 label
}

test_a_label_that_has_swallowed_something_gets_a_warning() {
	store "sikoctl-buses 1" "[/tmp/saw]" "7 = ma501, label=stop,left" "8 = ma501, label=lift ; hall 2" \
		"9 = aea111-1, label=press, checkstatus" end
	simulate --pty /tmp/saw ma501@7 ma501@8 aea111-1@9,position=7
	start sikoctl attach /tmp/saw >attach.log 2>&1
	eventually reads "press, checkstatus" "0.007 mm"
	run 0 sikoctl doctor
	for said in "$out" "$(cat attach.log)"; do
		has "$said" "all of 'press, checkstatus' is taken as the label; did you mean the key check-status"
		has "$said" "all of 'lift ; hall 2' is taken as the label; start a comment with a space and #"
		same "$(echo "$said" | grep -c 'taken as')" 2
	done
}

test_a_file_of_64_kib_is_neither_read_nor_written() {
	store "sikoctl-buses 1" "#$(printf %065514d 0)" end
	same "$(wc -c <$BUSES)" 65536
	refuses 2 "is too large; it must stay under 64 KiB" sikoctl attach --boot /dev/console

	store "sikoctl-buses 1" "#$(printf %065513d 0)" end
	run 0 sikoctl attach --boot /dev/console
	simulate --pty /tmp/saw
	refuses 2 "would be too large" sikoctl attach --save /tmp/saw 7=ma501
}

# damaged LINE-NUMBER-AND-CAUSE LINE...
damaged() {
	cause=$1
	shift
	store "$@"
	refuses 2 "$BUSES:$cause" sikoctl attach --boot /dev/console
}

test_a_damaged_file_is_named_and_left_alone() {
	top="sikoctl-buses 1"
	damaged "1: this sikoctl reads only versions 1 and 2" "sikoctl-buses 3" end
	damaged "1: not a description of buses" "sikoctl-settings 1" end
	damaged "4: the 'end' line is missing" "$top" "[/a]" "7 = ma501"
	damaged "2: a [PORT] must come first" "$top" "7 = ma501" end
	damaged "2: that name may go to another adapter" "$top" "[/dev/ttyUSB0]" "7 = ma501" end
	damaged "3: the bus before this line has no sensor" "$top" "[/a]" end
	damaged "3: 'ma502' is no model" "$top" "[/a]" "7 = ma502" end
	damaged "3: reply-gap-us is a whole number" "$top" "[/a]" "reply-gap-us = 100001" end
	damaged "4: the address is already in use" "$top" "[/a]" "7 = ma501" "7 = ma501" end
	damaged "4: this port is in the file already" "$top" "[/a]" "7 = ma501" "[/a]" end
	damaged "4: '8' names both" "$top" "[/a]" "7 = ma501, label=8" "8 = ma501, label=b" end
	damaged "5: the bus on /a has an axis 'sensor7' too" "$top" "[/a]" 7=ma501 "[/b]" 7=ma501 end

	before=$(cat $BUSES)
	refuses 2 "nothing is saved: $BUSES:5" sikoctl attach --save /dev/console 7=ma501
	same "$(cat $BUSES)" "$before"

	ln -s /dev/console one
	store "$top" "[$PWD/one]" 7=ma501 "[/dev/console]" 8=ma501 end
	refuses 2 "describes one port twice" sikoctl attach --boot /dev/console
}

run_cases
