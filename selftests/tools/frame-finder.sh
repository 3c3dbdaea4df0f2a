#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl scan on a spidev, with the rig's encoder behind it.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

NODE=/fragment@0/__overlay__/encoder@0

# connect SETTING...: plug in an encoder with those settings, behind $spidev.
connect() {
	modprobe spidev || fail "no spidev"
	encoder "$@"
	plug spidev
	spidev=$(echo /dev/spidev*)
}

# describes ARGUMENT...: scan, check that the overlay compiles, and leave its node's properties in
# $properties, on one line. The scan lasts long enough for a move there and back.
describes() {
	run 0 sikoctl scan "$spidev" --duration 2.1 --overlay spi0 "$@"
	overlay=$out
	echo "$overlay" >found.dts
	run 0 dtc -@ -I dts -O dtb -o found.dtbo found.dts
	same "$err" ""
	properties=$(for name in $(fdtget -p found.dtbo $NODE); do
		case $name in
		compatible | label | output-code | parity) echo "$name=$(fdtget -t s found.dtbo $NODE "$name")" ;;
		reg | spi-max-frequency) ;;
		*) echo "$name=$(fdtget -t u found.dtbo $NODE "$name")" ;;
		esac
	done | sed 's/=$//' | tr '\n' ' ')
}

test_a_linear_encoder_is_fenced_in_where_it_did_not_go() {
	connect bits=25 position=70000 speed=20000 span=20000
	describes --travel 100mm --label 'saw "1" */'
	same "$properties" 'compatible=ssi-encoder label=saw "1" */ position-bits=25 trailing-bits=8 output-code=gray error-mask=255 valid-range=65536 98303 resolution-nanometers=5000 calibration-required '
	has "$overlay" " * - Whether the first 10 bits, which never changed, are position"
	has "$overlay" "spi-max-frequency = <250000>;"
	has "$(cat $RIG/encoder)" violations=0
}

test_a_rotary_encoder_with_a_repeat_and_parity() {
	connect bits=13 gray=0 trailing=2 parity=1 ring=1 position=3000 speed=8192 span=8192
	describes --travel 1rev --clock 1MHz
	same "$properties" "compatible=ssi-encoder position-bits=13 trailing-bits=2 output-code=binary parity=odd double-read error-mask=2 steps-per-revolution=8192 calibration-required "
	has "$overlay" "spi-max-frequency = <1000000>;"
}

test_biss_c_with_a_wandering_start() {
	connect bits=26 biss busy=2 busy-spread=9 position=-30000 speed=100000 span=100000
	describes --travel 10cm
	same "$properties" "compatible=biss-c-encoder position-bits=26 trailing-bits=8 output-code=binary signed-position error-active-low-mask=128 warning-active-low-mask=64 resolution-nanometers=1000 calibration-required "
}

test_a_pitch_and_a_gear_turn_the_travel_into_turns_of_the_encoder() {
	connect bits=25 gray=0 ring=1 position=70000 speed=20480 span=20480
	describes --travel 5mm --pitch 0.2in --gear 2,54:1
	has "$properties" "steps-per-revolution=8192 travel-per-revolution-nanometers=5080000 gear-ratio=127 50 "
	describes --travel 10deg --gear 180:2
	has "$properties" "steps-per-revolution=8192 gear-ratio=90 1 calibration-required"
	refuses 3 FILL_IN sikoctl scan "$spidev" --duration 0.5 --overlay spi0 --pitch 5mm
	has "$out" "steps-per-revolution = <FILL_IN>;"
}

test_on_a_raspberry_pi_it_sets_the_pins_and_prints_the_lines_for_config_txt() {
	board=/sys/firmware/devicetree/base/compatible
	printf 'raspberrypi,4-model-b\0brcm,bcm2711\0' >compatible
	mount --bind compatible $board
	trap 'umount $board' EXIT

	connect bits=25 gray=0 ring=1 position=70000 speed=20480 span=20480
	run 0 sikoctl scan "$spidev" --duration 2.1 --overlay spi6 --travel 5mm --pitch 0.2in --gear 2,54:1
	has "$err" "on a Raspberry Pi 4, spi6 has its clock on GPIO21 and its data on GPIO19"
	has "$err" "dtoverlay=siko-ssi,spi6,model=ssi-encoder,clock=250000,position-bits=25"
	has "$(echo "$err" | tr '\n' , | sed 's/dtparam=//g')" \
		"travel-per-revolution-nanometers=5080000,gear-encoder-turns=127,gear-axis-turns=50"
	echo "$out" >found.dts
	run 0 dtc -@ -o found.dtbo found.dts
	prints gpio21 fdtget found.dtbo /fragment@0/__overlay__/siko-spi6-pins/pin-output pins
	prints alt3 fdtget found.dtbo /fragment@0/__overlay__/siko-spi6-pins/pin-input function
	has "$(cat found.dts)" "cs-gpios = <&gpio 18 1>;"

	# Unlike FILL_IN in an overlay, a line that lacks a parameter would be accepted.
	refuses 3 FILL_IN sikoctl scan "$spidev" --duration 0.5 --overlay spi6
	case $err in *dtoverlay*) fail "it printed lines without a scale" ;; esac
}

test_a_controller_that_stalls() {
	echo stalling >$RIG/spi
	connect bits=14 gray=0 trailing=10 crc=0x43 position=3000 speed=16384 span=16384
	describes --travel 360deg
	same "$properties" "compatible=ssi-encoder position-bits=14 trailing-bits=10 output-code=binary crc-polynomial=67 error-mask=960 steps-per-revolution=16384 calibration-required "
	case $overlay in *" 0 set aside"*) fail "no frame was torn" ;; esac
}

test_an_overlay_without_its_scale_does_not_compile() {
	connect bits=25 position=70000 speed=20000
	refuses 3 "FILL_IN" sikoctl scan "$spidev" --duration 0.5 --overlay spi0
	echo "$out" >found.dts
	has "$out" " * - The scale."
	refuses 1 "syntax error" dtc -@ -o found.dtbo found.dts
	sed -i 's/FILL_IN/5000/' found.dts
	run 0 dtc -@ -o found.dtbo found.dts
}

test_text_and_json_give_only_what_is_known() {
	connect bits=25 ring=1 position=70000 speed=20000 span=20000
	run 0 sikoctl scan "$spidev" --duration 0.5
	has "$err" "Move the axis"
	has "$out" "Frame     25 bits, repeated"
	has "$out" "Scale     could not tell"
	run 0 sikoctl scan "$spidev" --duration 0.5 --json
	has "$out" '"frame_bits": 25,'
	has "$out" '"code": "gray",'
	has "$out" '"position_bits": null,'
	has "$out" '"complete": false,'
}

test_an_interrupt_ends_the_reading_and_not_the_scan() {
	connect bits=25 position=70000 speed=20000
	start sikoctl scan "$spidev" --duration 300 >report 2>/dev/null
	eventually grep -q 'requests=[3-9][0-9][0-9]' $RIG/encoder
	stop "$started" || fail "it ended with $?"
	has "$(cat report)" "Code      gray"
}

test_the_manual_s_way_to_a_spidev() {
	modprobe spidev
	plug msa510-ssi
	device=$(echo /sys/bus/spi/devices/*)
	basename "$device" >"$device/driver/unbind"
	echo spidev >"$device/driver_override"
	basename "$device" >/sys/bus/spi/drivers/spidev/bind
	encoder position=-300 speed=800
	run 0 sikoctl scan /dev/spidev* --duration 0.7
	has "$out" "Position  24 bits, after 0 leading bits"
	has "$out" "Code      gray"
}

test_a_dead_line_and_a_resting_axis() {
	connect position=515
	refuses 1 "the axis did not move" sikoctl scan "$spidev" --duration 0.2
	encoder high-from=0
	refuses 1 "stuck high" sikoctl scan "$spidev" --duration 300
	encoder heal low-from=0
	refuses 1 "stuck low" sikoctl scan "$spidev" --duration 0.2
	encoder heal fail=1
	refuses 1 "Input/output error" sikoctl scan "$spidev"
}

test_bad_input() {
	refuses 1 "bind spidev" sikoctl scan /dev/spidev9.9
	refuses 2 "as in 100mm or 1rev" sikoctl scan /dev/spidev9.9 --travel 100
	refuses 2 "above 0" sikoctl scan /dev/spidev9.9 --travel=-1rev
	refuses 2 "SPI controller's label" sikoctl scan /dev/spidev9.9 --overlay 'a { b'
	refuses 2 "--label goes with --overlay" sikoctl scan /dev/spidev9.9 --label saw
	refuses 2 "for a serial port" sikoctl scan /dev/spidev9.9 --save
	refuses 2 "300 seconds at most" sikoctl scan /dev/spidev9.9 --duration 301
	refuses 2 "a unit is needed" sikoctl scan /dev/spidev9.9 --pitch 5
	for pitch in 0mm -5mm 4.3m 5deg; do
		refuses 2 "--pitch takes a length" sikoctl scan /dev/spidev9.9 --pitch=$pitch
	done
	for gear in 90 90: 0:1 1:0 -2:1 1:2:3 1,000:1 5000000000:1 1.0000001:1; do
		refuses 2 "as in 90:1" sikoctl scan /dev/spidev9.9 --gear=$gear
	done
	refuses 2 "a length with --pitch" sikoctl scan /dev/spidev9.9 --gear 2:1 --travel 100mm
	refuses 2 "for an encoder" sikoctl scan /dev/null --pitch 5mm
}

run_cases
