#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What sikoctl doctor says of mistakes in descriptions, and of a loose cable.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

UNKNOWN="is unknown, and has no effect"
REFUSED="the driver refused it"

# finds SET-UP PROBLEM...: check that doctor reports exactly these problems, to a user who may not
# read the kernel log.
finds() {
	setup=$1
	shift
	plug "none; $setup"
	run 3 setpriv --reuid 65534 --regid 65534 --clear-groups sikoctl doctor
	for problem; do
		has "$out" "problem /siko-rig/$setup/$problem"
	done
	same "$(echo "$out" | grep -c '^problem')" $#
}

test_misspelt_properties() {
	finds bad-spelling \
		"encoder@0: the property invert-directon $UNKNOWN; did you mean invert-direction?" \
		"encoder@0: the property calibration_required $UNKNOWN; did you mean calibration-required?" \
		"encoder@0: the property lable $UNKNOWN; did you mean label?" \
		"encoder@0: the property spi-cpah $UNKNOWN; did you mean spi-cpha?" \
		"encoder@0: the property colour $UNKNOWN"
	finds bad-spelt-bits "encoder@0: $REFUSED: position-bits is missing" \
		"encoder@0: the property postion-bits $UNKNOWN; did you mean position-bits?"
	finds bad-spelt-gear "encoder@0: the property gear_ratio $UNKNOWN; did you mean gear-ratio?" \
		"encoder@0: the property count-turn $UNKNOWN; did you mean count-turns?" \
		"encoder@0: the property travel-per-revolution-nanometres $UNKNOWN; did you mean travel-"
	finds odd-near-property "encoder@0: the property compatable is unknown; did you mean compatible?"

	line "add aea111-1@7"
	finds bad-sensor-property \
		"sikonetz3/sensor@7: the property siko,check_status $UNKNOWN; did you mean siko,check-status?"
	line "remove 7; add msa111c@7"
	finds bad-gap-name \
		"sikonetz3: the property siko,reply-gap $UNKNOWN; did you mean siko,reply-gap-us?"
}

test_refused_values() {
	finds bad-monoflop "encoder@0: $REFUSED: monoflop-time-us must be 1..10000"
	finds bad-gear-0 "encoder@0: $REFUSED: gear-ratio must have no 0"
	finds odd-divider "encoder@0: $REFUSED: spi-max-frequency gives 50000 Hz"
	finds odd-label "encoder@0: label must be one string"
	finds odd-status 'encoder@0: status = "okey" disables it; did you mean "okay"?'
	finds bad-timeout "sikonetz3: $REFUSED: siko,reply-timeout-ms must be 30..1000"
}

test_sensor_nodes() {
	line "add msa510-1@7"
	finds bad-near-sensor \
		"sikonetz3/sensor@3: $REFUSED: unknown compatible \"siko,msa510\"; did you mean \"siko,msa510-1\"?"
	finds bad-near-variant \
		"sikonetz3/sensor@3: $REFUSED: unknown siko,variant \"incremantal\"; did you mean \"incremental\"?"
	finds bad-no-reg "sikonetz3/sensor: $REFUSED: reg is missing"
	finds bad-nested-sensor "sikonetz3/sensor@7/sensor: a sensor's node belongs directly in"
	finds odd-repeated "sikonetz3/sensor@"
	has "$out" "$REFUSED: the address is already in use"
}

test_compatibles_that_reach_no_driver() {
	meant='did you mean "siko,msa510-1-ssi"?'
	finds odd-near-compatible "encoder@0: \"siko,msa510-ssi\" is no encoder's compatible; $meant"
	finds odd-sensor-on-spi "encoder@0: \"siko,msa510-1\" is for a UART, but this node is on SPI; $meant"
	finds odd-bus-on-spi "encoder@0: \"siko,sikonetz\" is no encoder's compatible; use \"ssi-encoder\""
	finds odd-near-bus 'sikonetz3: unknown compatible "siko,sikonet3"; did you mean "siko,sikonetz3"?'
}

test_the_list_of_mistakes_keeps_the_newest_once() {
	list=/sys/bus/spi/drivers/ssi-encoder/description_mistakes
	for setup in /sys/firmware/devicetree/base/siko-rig/bad-*/encoder@0; do
		setup=${setup%/*}
		plug "none; ${setup##*/}"
	done
	plug "none; odd-label; none; odd-label"
	same "$(tail -n 1 $list)" "/siko-rig/odd-label/encoder@0: label must be one string"
	same "$(grep -c odd-label $list)" 1
	same "$(grep -vc '^/siko-rig/[a-z0-9-]*/encoder@0: ' $list)" 0

	plug "none; msa510-ssi"
	run 0 sikoctl doctor
}

test_the_error_rate_of_a_loose_cable() {
	line "add msa111c@7"
	plug msa111c
	run 0 sikoctl doctor
	same "$(echo "$out" | grep -c 'error rate')" 0

	# Each fault hits a different reading, and that reading's retry succeeds.
	for skip in 10 40 70 100; do
		line "fault flip=20 on=0x16 skip=$skip"
	done
	run 0 sikoctl doctor
	has "$out" "note    sensor7: its error rate is 2.0%: 4 of 204 attempts failed just now, and 0 of 200 readings gave no position"

	line "fault flip=20 skip=10 count=12"
	run 3 sikoctl doctor
	has "$out" "problem sensor7: its error rate is"
}

test_the_error_rate_while_another_program_streams() {
	plug msa510-ssi
	start sikoctl record -r 100 table >rows 2>&1
	eventually grep -q 0.00 rows
	encoder permille=300
	run 3 sikoctl doctor
	has "$out" "attempts by any program failed in"
}

test_a_line_of_config_txt_that_the_firmware_cuts_off() {
	# On a real board, the mount keeps the test away from the real config.txt.
	mkdir -p /boot
	mount -t tmpfs tmpfs /boot || fail "cannot mount /boot"
	trap 'umount /boot' EXIT
	mkdir /boot/firmware
	plug_machine
	fits=dtoverlay=siko-ssi,model=ssi-encoder,label=a-drum-of-wire,travel-per-revolution-nanometers=2000000
	same ${#fits} 98

	printf '%s\r\n' "$fits" "#${fits}00" "dtoverlay=other,$fits" "dtparam=$fits" >/boot/firmware/config.txt
	run 0 sikoctl doctor

	printf '%s\n' "${fits}0" "" "dtparam=$fits" >/boot/firmware/config.txt
	run 3 sikoctl doctor
	has "$out" "/boot/firmware/config.txt:1: the firmware reads only 98 characters"
	has "$out" "/boot/firmware/config.txt:3: the firmware reads only 98 characters"
}

run_cases
