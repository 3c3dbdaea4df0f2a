#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# From a box of new sensors to a running machine, as the manual tells it, with Debian's systemd
# and udev. The host is the laptop.
#
# This runs in real time, where a busy host can make a sensor's reply late. So a command that asks
# a sensor only once, such as a scan or a write, is repeated with "comes" until it succeeds.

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

# calibrate AXIS POSITION
calibrate() {
	comes board sikoctl calibrate "$1" "$2" --save
	same "$out" "$1 now reads $2"
}

# Two sensors with one address and one model, so that only the adapter tells them apart
power_usb_buses() {
	power_bus left "msa510-1,position=$1,eeprom=$PWD/infeed.eeprom"
	power_bus right "msa510-1,position=$2,eeprom=$PWD/outfeed.eeprom"
}

# power_uart_bus FENCE-SENSOR FENCE-POSITION LIFT-POSITION
power_uart_bus() {
	power_bus uart "msa510-1,position=$2,eeprom=$PWD/$1.eeprom" \
		"msa111c,position=$3,eeprom=$PWD/lift.eeprom"
}

describe_the_uart() {
	power_uart_bus fence 51500 -465
	comes sikoctl scan uart/wire --timeout 300 --overlay /pcie@10000000/serial@4,0 \
		--label 7=saw-fence,8=lift
	echo "$out" >machine.dtso
	silent dtc -@ -o machine.dtbo machine.dtso
	silent fdtput machine.dtbo /fragment@0/__overlay__/sikonetz3 siko,reply-timeout-ms 1000
	for address in 7 8; do
		silent fdtput machine.dtbo /fragment@0/__overlay__/sikonetz3/sensor@$address \
			calibration-required
	done
}

commission() {
	comes is_on /dev/ttyUSB0 LEFT0001
	plug_in right right RIGHT002 2
	comes is_on /dev/ttyUSB1 RIGHT002

	comes board sikoctl scan /dev/ttyUSB0 --timeout 300 --save --label 7=infeed
	has "$err" "saved the bus on ${BY_ID}_LEFT0001-if00-port0"
	run 0 board sed -i -e '1s/1$/2/' -e '/^7 = /s/$/, calibration-required/' /etc/sikoctl/buses.conf
	run 0 board systemctl restart sikoctl-attach@ttyUSB0
	comes board sikoctl set infeed scale 0.1mm
	calibrate infeed "100.0 mm"

	run 0 board sikoctl attach /dev/ttyUSB1 --save 7=msa510-1,label=outfeed
	run 0 board systemctl restart sikoctl-attach@ttyUSB1
	run 0 board sikoctl set outfeed speed_limit 2m/s
	calibrate outfeed "900.00 mm"

	comes board sikoctl set saw-fence scale 0.1mm
	comes board sikoctl set saw-fence count_direction down
	calibrate saw-fence "250.0 mm"
	calibrate lift "0.000 mm"

	refuses 3 uncalibrated board sikoctl get table position
	calibrate table "40.00 mm"
	run 0 board sikoctl set gate count_direction down
	calibrate gate "700.00 mm"
	run 0 board sikoctl doctor
}

# Replacing sensors as in commissioning.md: the steps before the power goes off. The fence's sensor
# has died.
take_out_old_sensors() {
	echo "set 7 power=0" >uart/control
	for axis in saw-fence gate; do
		run 0 board sikoctl uncalibrate $axis
	done
}

# The steps after the power is back. The kernel log would show even one reading with a position.
set_up_spares() {
	for axis in saw-fence gate; do
		comes is_uncalibrated $axis
	done
	run 0 board udevadm settle
	run 3 board sikoctl doctor
	was_not_written uart

	comes board sikoctl restore --axis saw-fence
	run 0 board dmesg
	for axis in saw-fence gate; do
		has "$out" "$axis: no position: uncalibrated"
		! grep "$axis: position is back" <<<"$out" || fail "$axis had a position"
	done

	calibrate saw-fence "260.0 mm"
	calibrate gate "710.00 mm"
}

is_uncalibrated() {
	board sikoctl get "$1" position 2>&1 | grep -q uncalibrated
}

all_axes_are_back() {
	comes reads infeed "110.0 mm"
	comes reads outfeed "920.00 mm"
	comes reads saw-fence "260.0 mm"
	comes reads table "45.00 mm"
	comes reads gate "710.00 mm"
	run 0 board udevadm settle
	prints "0.500 mm" board sikoctl get lift position
	prints down board sikoctl get saw-fence count_direction
	prints down board sikoctl get gate count_direction
	prints 200000 board sikoctl get outfeed speed_limit
	prints 0 board sikoctl get infeed speed_limit
	run 0 board sikoctl doctor
}

# rebind DRIVER-FOLDER DEVICE-PATTERN
rebind() {
	run 0 board sh -ec "cd $1; for name in $2; do echo \$name >unbind; echo \$name >bind; done"
}

# Since the boot, each axis has given its true position or none.
nothing_was_wrong() {
	run 0 board sort -u /tmp/seen
	has "$out" "table none"
	same "$(grep -v ' none$' <<<"$out")" "gate 71000 0.000010000
infeed 1100 0.000100000
lift 500 0.000001000
outfeed 92000 0.000010000
saw-fence 2600 0.000100000
table 4500 0.000010000"
}

# was_not_written BUS
was_not_written() {
	echo report >"$1/control"
	eventually grep -q eeprom-writes "$1/log"
	same "$(grep -o 'eeprom-writes=[0-9]*' "$1/log" | sort -u)" eeprom-writes=0
}

was_watched() {
	[ "$(board sh -c "tail -n 6 /tmp/seen | grep -vc none")" = 6 ]
}

test_from_the_box_through_a_reboot_a_replug_and_spares() {
	unbox fence msa510-1 7
	unbox lift msa111c 8
	unbox infeed msa510-1 7
	unbox outfeed msa510-1 7
	describe_the_uart
	power_usb_buses 30000 70000
	boot -12000 8000 "$(adapter left left LEFT0001 1)"
	commission
	take_out_old_sensors
	shut_down reboot

	# While the power is off, every axis is moved and the adapters change sockets. The fence and
	# the gate get spares, whose own zero points are far from those of the old sensors.
	unbox spare-fence msa510-1 7
	power_uart_bus spare-fence -61500 35
	power_usb_buses 31000 72000
	boot -11500 250000 "$(adapter right right RIGHT002 1)" "$(adapter left left LEFT0001 2)"
	set_up_spares
	all_axes_are_back
	is_on /dev/ttyUSB1 LEFT0001 || fail "the adapters did not swap their names at boot"
	comes was_watched

	# A replug or a rebind makes a driver forget all, so the new calibrations must be stored.
	pull_out left left
	pull_out right right
	comes board test ! -e /sys/devices/sikonetz3-ttyUSB0 -a ! -e /sys/devices/sikonetz3-ttyUSB1
	run 3 board sikoctl doctor
	comes board sh -c '! pidof sikoctl'
	rebind /sys/bus/spi/drivers/ssi-encoder 'spi*'
	rebind /sys/bus/serial/drivers/sikonetz3 'serial*'
	plug_in left2 left LEFT0001 3
	comes is_on /dev/ttyUSB0 LEFT0001
	plug_in right2 right RIGHT002 4
	all_axes_are_back
	comes was_watched
	was_not_written left
	was_not_written right

	# A spare that was fitted without "uncalibrate" is recognised by its factory values.
	pull_out left2 left
	unbox spare msa510-1 7
	power_bus left "msa510-1,position=30000,eeprom=$PWD/spare.eeprom"
	plug_in left3 left LEFT0001 3
	comes is_uncalibrated infeed
	run 0 board udevadm settle
	run 3 board sikoctl doctor
	comes board sikoctl restore
	is_uncalibrated infeed || fail "the restore gave the spare a position"
	calibrate infeed "110.0 mm"
	all_axes_are_back
	comes board sikoctl record --count 3 infeed
	same "$(grep -c ',110.0$' <<<"$out")" 3
	nothing_was_wrong
	prints "" board systemctl --failed --no-legend
	shut_down poweroff
}

# operator ARGUMENT...: run sikoctl as an ordinary member of the group siko.
operator() {
	board setpriv --reuid 65534 --regid 500 --clear-groups sikoctl "$@"
}

display_shows() {
	[ "$(board sikoctl get stop target)" = "$1" ]
}

# crank STOP FENCE LIFT TABLE: in counts
crank() {
	printf 'set %s position=%s\n' 3 "$1" 7 "$2" 8 "$3" >left/control
	run 0 board sh -c "echo position=$4 >/sys/kernel/debug/siko-rig/encoder"
}

watch_says() {
	[[ $(board tail -n 6 /tmp/watched) == *"$1"* ]]
}

test_a_format_change_through_a_power_cut_of_the_display_and_a_reboot() {
	power_bus left ma501@3,position=1000 msa510-1@7,position=39000 msa111c@8,position=20000
	boot 0 0 "$(adapter left left LEFT0001 1)"
	comes is_on /dev/ttyUSB0 LEFT0001
	run 0 board sikoctl attach /dev/ttyUSB0 --save 3=ma501,label=stop,scale=0.1mm \
		7=msa510-1,label=saw-fence 8=msa111c,label=lift
	run 0 board systemctl restart sikoctl-attach@ttyUSB0
	calibrate table "40.00 mm"
	run 0 board udevadm settle
	run 0 board sh -c 'printf "%s\r\n" "$@" >/etc/sikoctl/recipes.csv' - \
		'Recipe;Stop [mm];Saw fence [mm];Lift [mm];Table [mm]' 'Tolerance;0,1;0,2;0,05;0,5' \
		'Shelf 400;250;400;18;50' 'Door;80,5;612,5;;60'

	comes operator recipe load "Shelf 400"
	comes display_shows "250.0 mm"
	run 3 operator recipe check
	crank 2500 40010 18000 1000
	run 0 operator recipe check --duration 100

	run 0 board sh -c 'setpriv --reuid 65534 --regid 500 --clear-groups "$@" >/tmp/watched 2>&1 &' - \
		sikoctl watch stop saw-fence lift table
	comes operator recipe load Door
	comes watch_says "recipe Door: not ready (0 of 3 ok)"
	crank 805 61250 18000 2000
	comes watch_says "recipe Door: ready"
	echo "set 3 power=0" >left/control
	comes watch_says "recipe Door: not ready (2 of 3 ok)"
	echo "set 3 power=1" >left/control
	comes display_shows "80.5 mm"
	comes watch_says "recipe Door: ready"
	was_not_written left
	shut_down reboot

	# No "sikoctl watch" runs after the reboot, so udev must send the display its target.
	power_bus left ma501@3,position=805 msa510-1@7,position=61250 msa111c@8,position=18000
	boot 2000 0 "$(adapter left left LEFT0001 1)"
	comes display_shows "80.5 mm"
	run 0 operator recipe check --duration 100 Door
	shut_down poweroff
}

# plc_reads REGISTER VALUE: succeed if the 32-bit value at that Modbus register is VALUE.
plc_reads() {
	[ "$(board mbpoll -0 -1 -q -r "$1" -t 4:int -B 127.0.0.1 | awk '/^\[/ { print $2 }')" = "$2" ]
}

test_the_gateway_works_in_its_sandbox_through_a_replug() {
	select_kernel $MACHINE_KERNEL
	MACHINE_ROOT=$PWD/root
	cp -a "$OUT/systemd" root
	run 0 "$RIG/gateway-root.sh" $MACHINE_KERNEL root clients
	power_bus left ma501@3,position=1000
	boot 0 0 "$(adapter left left LEFT0001 1)"
	comes is_on /dev/ttyUSB0 LEFT0001
	run 0 board sikoctl attach /dev/ttyUSB0 --save 3=ma501,label=stop,scale=0.1mm
	run 0 board systemctl restart sikoctl-attach@ttyUSB0
	calibrate table "40.00 mm"

	run 0 board sh -c 'echo sikod:x:501:501::/:/bin/false >>/etc/passwd && echo sikod:x:501: >>/etc/group'
	run 0 board sh -c 'printf "%s\n" "$@" >/etc/sikoctl/recipes.csv' - \
		'recipe,stop [mm]' tolerance,0.1 A,25
	run 0 board sh -c 'printf "%s\n" "$@" >/etc/sikoctl/sikod.conf' - 'sikod-config 1' \
		'rate = 5 Hz' 'max-age = 10 s' '[slot 1]' 'axis = stop' '[slot 2]' 'axis = table' \
		'[modbus]' 'choose-recipe = yes' '[http]' '[mqtt]'
	run 0 board udevadm settle
	run 0 board systemctl start sikod
	comes plc_reads 100 100000
	comes plc_reads 110 40000
	comes board curl -sf http://127.0.0.1:8080/api/axes

	# shellcheck disable=SC2016
	run 0 board sh -c 'cd /proc/$(pidof sikod) && cat status && ! touch root/etc/sikoctl/x'
	has "$out" $'Uid:\t501\t501'
	has "$out" $'CapEff:\t0000000000000400'
	has "$out" $'Seccomp:\t2'
	has "$err" "Read-only file system"

	comes board mbpoll -0 -1 -o 10 -r 3 127.0.0.1 1
	comes display_shows "25.0 mm"
	pull_out left left
	comes plc_reads 100 -2147483648
	echo "set 3 position=2000" >left/control
	plug_in left2 left LEFT0001 2
	comes plc_reads 106 -175000
	run 0 board systemctl stop sikod
	prints "" board systemctl --failed --no-legend
	shut_down poweroff
}

logged() {
	board journalctl -t sikoctl | grep -q "$1"
}

test_adapters_that_look_alike_are_not_mixed_up() {
	power_bus left msa510-1@7,position=100
	power_bus right msa510-1@7,position=200
	boot 0 0 "$(adapter left left LEFT0001 1)"
	comes is_on /dev/ttyUSB0 LEFT0001

	# --wait must find its adapter again, although another adapter has taken the name ttyUSB0.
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

	# An adapter with no serial number of its own is identified by its USB socket.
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
