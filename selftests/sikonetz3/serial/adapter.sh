#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The line discipline on QEMU's FTDI adapter. It also runs on a PC with no devicetree.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../../lib/lib.sh"

LATENCY=/sys/bus/usb-serial/devices/ttyUSB0/latency_timer

# Wait for the port's sysfs files, which appear after its device node.
load_adapter() {
	modprobe -a xhci-pci ftdi_sio
	eventually test -e $LATENCY
}

# The caller repeats this, as QEMU's monitor may still hold half a line that the port echoed before
# its echo was turned off.
unplug() {
	printf '\ndevice_del adapter\n' >&3
	sleep 1
	[ ! -e /dev/ttyUSB0 ]
}

has_latency() {
	[ "$(cat $LATENCY)" = "$1" ]
}

test_ldattach_lowers_the_latency_until_it_is_killed() {
	load_adapter
	echo 16 >$LATENCY
	run 0 ldattach -s 19200 -8 -n -1 29 /dev/ttyUSB0
	run 0 has_latency 1
	killall ldattach
	eventually has_latency 16
}

test_ldattach_streams_and_survives_unplugging() {
	load_adapter
	# QEMU's emulated serial links add delays of their own.
	echo 400 >/sys/module/sikonetz3_ldisc/parameters/reply_timeout_ms
	simulate --port "$(rig-tty 6)" msa510-1@7,position=515 msa111c@8,position=-465
	run 0 ldattach -s 19200 -8 -n -1 29 /dev/ttyUSB0
	eventually sh -c "grep -qx sensor8 /sys/bus/iio/devices/*/in_distance8_label"
	bus=$(device_of sensor8)
	same "$(iio_readdev -T 0 -b 4 -s 8 "${bus##*/}" 2>/dev/null | words 4 | cut -d ' ' -f 1,2 | uniq -c | xargs)" \
		"8 515 -465"

	start sikoctl record sensor7 sensor8 >rows 2>record.log
	eventually grep -q 5.15,-0.465 rows
	recorder=$started
	exec 3<>"$(rig-tty 7)"
	stty raw -echo <&3
	start sh -c 'exec cat <&3 >/dev/null'
	# QEMU crashes if a byte arrives while the adapter is being removed.
	kill -STOP "$simulator"
	sleep 0.2
	eventually unplug
	kill -CONT "$simulator"
	wait "$recorder" && fail "record did not fail"
	has "$(cat record.log)" "the stream ended"
	eventually test ! -e "$bus"
	same "$(dmesg | grep -c "Unable to write latency timer")" 0
	killall ldattach
	eventually rmmod sikonetz3-ldisc
}

run_cases
