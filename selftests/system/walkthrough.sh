#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# From a box of new sensors to a running machine, as the manual tells it, with Debian's systemd
# and udev. The host is the laptop.
#
# This runs in real time, where a busy host can make a sensor's reply late. So a command that asks
# a sensor only once, such as a scan, is repeated with "comes" until it succeeds.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"
# shellcheck source=selftests/lib/machine.sh
. "$TOP/selftests/lib/machine.sh"

PATH=$BUILD/tools:$PATH
BY_ID=/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL

# unbox NAME MODEL ADDRESS
unbox() {
	simulate --pty ttyUSB0 --service --boot-ms 500 "$2,eeprom=$PWD/$1.eeprom"
	comes sikoctl service ttyUSB0 set address "$3"
	same "$out" "$3"
	stop "$simulator"
}

reads() {
	[ "$(board sikoctl get "$1" position)" = "$2" ]
}

# is_on PORT SERIAL
is_on() {
	[ "$(board readlink -f "${BY_ID}_$2-if00-port0")" = "$1" ]
}

# comes COMMAND...: repeat it until it succeeds, and leave $out and $err as "run" does.
comes() {
	local end=$((SECONDS + PATIENCE / 2))

	until out=$("$@" 2>stderr); do
		[ $SECONDS -lt $end ] ||
			fail "never succeeded: $*: $out $(<stderr)
$(board sh -c 'sikoctl list; journalctl -n 30' 2>&1)"
		sleep 0.5
	done
	err=$(<stderr)
}

# Two sensors with one address and one model, so that only the adapter tells them apart
power_usb_buses() {
	power_bus left "msa510-1,position=$1,eeprom=$PWD/infeed.eeprom"
	power_bus right "msa510-1,position=$2,eeprom=$PWD/outfeed.eeprom"
}

power_uart_bus() {
	power_bus uart "msa510-1,position=$1,eeprom=$PWD/fence.eeprom" \
		"msa111c,position=$2,eeprom=$PWD/lift.eeprom"
}

describe_the_uart() {
	power_uart_bus 51500 -465
	comes sikoctl scan uart/wire --timeout 300 --overlay /pcie@10000000/serial@4,0 \
		--label 7=saw-fence,8=lift
	echo "$out" >machine.dtso
	silent dtc -@ -o machine.dtbo machine.dtso
	silent fdtput machine.dtbo /fragment@0/__overlay__/sikonetz3 siko,reply-timeout-ms 1000
}

commission() {
	comes is_on /dev/ttyUSB0 LEFT0001
	plug_in right right RIGHT002 2
	comes is_on /dev/ttyUSB1 RIGHT002

	comes board sikoctl scan /dev/ttyUSB0 --timeout 300 --save --label 7=infeed
	has "$err" "saved the bus on ${BY_ID}_LEFT0001-if00-port0"
	run 0 board systemctl restart sikoctl-attach@ttyUSB0
	run 0 board sikoctl set infeed scale 0.1mm
	prints "infeed now reads 100.0 mm" board sikoctl calibrate infeed 100mm --save

	run 0 board sikoctl attach /dev/ttyUSB1 --save 7=msa510-1,label=outfeed
	run 0 board systemctl restart sikoctl-attach@ttyUSB1
	run 0 board sikoctl set outfeed speed_limit 2m/s
	prints "outfeed now reads 900.00 mm" board sikoctl calibrate outfeed 900mm --save

	run 0 board sikoctl set saw-fence scale 0.1mm
	run 0 board sikoctl set saw-fence count_direction down
	prints "saw-fence now reads 250.0 mm" board sikoctl calibrate saw-fence 250mm --save
	prints "lift now reads 0.000 mm" board sikoctl calibrate lift 0 --save

	refuses 3 uncalibrated board sikoctl get table position
	prints "table now reads 40.00 mm" board sikoctl calibrate table 40mm --save
	run 0 board sikoctl doctor
}

all_axes_are_back() {
	comes reads infeed "110.0 mm"
	comes reads outfeed "920.00 mm"
	comes reads saw-fence "260.0 mm"
	comes reads table "45.00 mm"
	run 0 board udevadm settle
	prints "0.500 mm" board sikoctl get lift position
	prints 200000 board sikoctl get outfeed speed_limit
	prints 0 board sikoctl get infeed speed_limit
	run 0 board sikoctl doctor
}

# Since the boot, each axis has given its true position or none, and no sensor was written.
nothing_was_wrong() {
	run 0 board sort -u /tmp/seen
	has "$out" "table none"
	same "$(grep -v ' none$' <<<"$out")" "infeed 1100 0.000100000
lift 500 0.000001000
outfeed 92000 0.000010000
saw-fence 2600 0.000100000
table 4500 0.000010000"
	for bus in left right uart; do
		echo report >$bus/control
		eventually grep -q eeprom-writes $bus/log
		same "$(grep -o 'eeprom-writes=[0-9]*' $bus/log | sort -u)" eeprom-writes=0
	done
}

was_watched() {
	[ "$(board sh -c "tail -n 5 /tmp/seen | grep -vc none")" = 5 ]
}

test_from_the_box_through_a_reboot_a_replug_and_a_spare() {
	unbox fence msa510-1 7
	unbox lift msa111c 8
	unbox infeed msa510-1 7
	unbox outfeed msa510-1 7
	describe_the_uart
	power_usb_buses 30000 70000
	boot -12000 "$(adapter left left LEFT0001 1)"
	commission
	shut_down reboot

	# Every axis is moved while the power is off, and the adapters change sockets.
	power_uart_bus 50500 35
	power_usb_buses 31000 72000
	boot -11500 "$(adapter right right RIGHT002 1)" "$(adapter left left LEFT0001 2)"
	all_axes_are_back
	is_on /dev/ttyUSB1 LEFT0001 || fail "the adapters did not swap their names at boot"
	comes was_watched

	pull_out left left
	pull_out right right
	comes board test ! -e /sys/devices/sikonetz3-ttyUSB0 -a ! -e /sys/devices/sikonetz3-ttyUSB1
	run 3 board sikoctl doctor
	comes board sh -c '! pidof sikoctl'
	plug_in left2 left LEFT0001 3
	comes is_on /dev/ttyUSB0 LEFT0001
	plug_in right2 right RIGHT002 4
	all_axes_are_back
	comes was_watched
	nothing_was_wrong

	pull_out left2 left
	unbox spare msa510-1 7
	power_bus left "msa510-1,position=30000,eeprom=$PWD/spare.eeprom"
	plug_in left3 left LEFT0001 3
	comes reads infeed "300.00 mm"
	run 3 board sikoctl doctor
	run 0 board sikoctl restore
	prints "infeed now reads 100.0 mm" board sikoctl calibrate infeed
	echo "set 7 position=31000" >left/control
	all_axes_are_back
	comes board sikoctl record --count 3 infeed
	same "$(grep -c ',110.0$' <<<"$out")" 3
	prints "" board systemctl --failed --no-legend
	shut_down poweroff
}

logged() {
	board journalctl -t sikoctl | grep -q "$1"
}

test_adapters_that_look_alike_are_not_mixed_up() {
	power_bus left msa510-1@7,position=100
	power_bus right msa510-1@7,position=200
	boot 0 "$(adapter left left LEFT0001 1)"
	comes is_on /dev/ttyUSB0 LEFT0001

	# --wait follows the adapter, while another takes its name.
	run 0 board sh -c 'sikoctl attach --wait /dev/ttyUSB0 7=msa510-1,label=a >/tmp/log 2>&1 &'
	comes reads a "1.00 mm"
	pull_out left left
	comes board grep -q waiting /tmp/log
	plug_in plain right 0001 2
	comes is_on /dev/ttyUSB0 0001
	plug_in left2 left LEFT0001 3
	comes board grep -q "attached to /dev/ttyUSB1" /tmp/log
	prints "1.00 mm" board sikoctl get a position
	run 1 board grep -q "a 200" /tmp/seen
	run 0 board killall sikoctl
	comes board sh -c '! pidof sikoctl'

	# One with no serial number of its own goes by its socket.
	run 0 board sikoctl attach --save /dev/ttyUSB0 7=msa510-1,label=b
	has "$err" "saved the bus on /dev/serial/by-path/"
	run 0 board sikoctl attach --save /dev/ttyUSB1 7=msa510-1,label=a
	run 0 board systemctl restart sikoctl-attach@ttyUSB{0,1}
	prints "2.00 mm" board sikoctl get b position

	# A clone with the same serial number does not get the bus.
	pull_out plain right
	comes board test ! -e /sys/devices/sikonetz3-ttyUSB0
	plug_in clone right LEFT0001 4
	comes logged "two adapters have this name"
	prints "1.00 mm" board sikoctl get a position
	run 1 board grep -q "a 200" /tmp/seen
	shut_down poweroff
}

"$RIG/systemd-image.sh" $MACHINE_KERNEL || exit
run_cases
