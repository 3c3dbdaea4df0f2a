#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The overlays for a Raspberry Pi's config.txt, and the lines that sikoctl scan prints for them.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

PATH=$BUILD/tools:$BUILD/pi:$PATH
"$RIG/pi/build.sh" || exit

# The ports that have an alias, and the groups of pins that have a label, in the vendor's trees
PORTS[4]="spi0 spi1 spi2 spi3 spi4 spi5 spi6 uart0 uart1 uart2 uart3 uart4 uart5"
PINS[4]="spi0 spi3 spi4 spi5 spi6 uart0 uart1 uart2 uart3 uart4 uart5"
PORTS[5]="spi0 spi1 spi2 spi3 spi4 spi5 uart0 uart1 uart2 uart3 uart4"
PINS[5]="spi0 spi2 spi3 spi4 spi5 uart0 uart1 uart2 uart3 uart4"

# make_board 4|5: a devicetree with just those names, in board.dtb
make_board() {
	local name

	{
		echo '/dts-v1/; / { gpio: gpio { phandle = <100>; }; aliases { }; };'
		for name in ${PORTS[$1]}; do
			echo "/ { $name: $name { status = \"disabled\"; }; aliases { $name = &$name; }; };"
		done
		for name in ${PINS[$1]}; do
			echo "&gpio { ${name}_pins: $name { }; };"
		done
		echo '&spi0 { spidev@0 { compatible = "spidev"; }; spidev@1 { compatible = "spidev"; }; };'
	} | run 0 dtc -q -@ -o board.dtb || exit
}

# boot 4|5 LINE...: the devicetree that such a config.txt gives
boot() {
	make_board "$1"
	printf '%s\n' "${@:2}" >config.txt
	silent pi-firmware board.dtb "$BUILD/pi/overlays" config.txt
}

# holds NODE PROPERTY VALUE
holds() {
	prints "$3" fdtget board.dtb "$1" "$2"
}

# takes_pins PORT GROUP
takes_pins() {
	holds "/$1" status okay
	holds "/$1" pinctrl-0 "$(fdtget board.dtb "/gpio/$2" phandle)"
}

# described DTB NODE: the properties of the node and of the nodes below it
described() {
	local name

	for name in $(fdtget -p "$1" "$2" | grep -vx phandle | sort); do
		echo "$2 $name $(fdtget -t bx "$1" "$2" "$name")"
	done
	for name in $(fdtget -l "$1" "$2" | sort); do
		described "$1" "$2/$name"
	done
}

# say_the_same 4|5 NODE OVERLAY-SOURCE CONFIG.TXT: leave the first one's devicetree in board.dtb.
say_the_same() {
	local by_lines

	boot "$1" "$(<"$4")"
	by_lines=$(described board.dtb "$2")
	has "$by_lines" compatible

	make_board "$1"
	silent dtc -@ -o overlay.dtbo "$3"
	silent fdtoverlay -i board.dtb -o board.dtb overlay.dtbo
	same "$by_lines" "$(described board.dtb "$2")"
}

test_one_line_gives_an_encoder_in_place_of_the_spidev() {
	for pi in 4 5; do
		boot $pi dtoverlay=siko-ssi,label=table
		holds /spi0 status okay
		holds /spi0/spidev@0 status disabled
		prints okay fdtget -d okay board.dtb /spi0/spidev@1 status
		holds /spi0/encoder@0 compatible siko,msa510-1-ssi
		holds /spi0/encoder@0 label table
		holds /spi0/encoder@0 spi-max-frequency 250000
		holds /spi0/encoder@0 calibration-required ""
	done

	boot 5 dtoverlay=siko-ssi,chip-select=1,model=aea111-1,clock=500000
	holds /spi0/spidev@1 status disabled
	prints okay fdtget -d okay board.dtb /spi0/spidev@0 status
	holds /spi0/encoder@1 reg 1
	holds /spi0/encoder@1 compatible siko,aea111-1-ssi
	holds /spi0/encoder@1 spi-max-frequency 500000
}

test_each_spi_port_gets_its_pins_and_its_chip_select() {
	local pi port group gpio

	while read -r pi port group gpio; do
		boot "$pi" "dtoverlay=siko-ssi,$port,label=right" dtoverlay=siko-ssi,label=left
		takes_pins "$port" "$group"
		holds "/$port" cs-gpios "100 $gpio 1"
		holds "/$port/encoder@0" label right
		holds /spi0/encoder@0 label left
	done <<-END
		4 spi4 spi4 4
		4 spi5 spi5 12
		4 spi6 siko-spi6-pins 18
		5 spi1 siko-spi1-pins 18
		5 spi3 spi3 4
		5 spi5 spi5 12
	END
}

test_lines_for_one_uart_make_one_bus() {
	for pi in 4 5; do
		for port in uart0 uart2 uart3 uart4; do
			boot $pi dtoverlay=siko-bus,$port,address=12,model=ma501,resolution-nanometers=100000 \
				dtoverlay=siko-bus,$port,label=saw-fence dtparam=calibration-required
			takes_pins $port $port
			holds /$port/sikonetz3/sensor@c reg 12
			holds /$port/sikonetz3/sensor@c compatible siko,ma501
			holds /$port/sikonetz3/sensor@c siko,resolution-nanometers 100000
			holds /$port/sikonetz3/sensor@1 label saw-fence
			holds /$port/sikonetz3/sensor@1 calibration-required ""
			run 1 fdtget board.dtb /$port linux,rs485-enabled-at-boot-time
		done
	done
	boot 4 dtoverlay=siko-bus,uart5,address=7
	holds /uart5 status okay
	holds /uart5/sikonetz3/sensor@7 compatible siko,msa510-1
}

test_a_bus_without_a_port_takes_no_uart() {
	boot 4 dtoverlay=siko-bus,address=7
	holds /uart0 status disabled
}

test_a_gear_takes_two_parameters() {
	boot 4 dtoverlay=siko-ssi,model=ssi-encoder,gear-axis-turns=19,gear-encoder-turns=127
	holds /spi0/encoder@0 gear-ratio "127 19"
}

test_a_trigger_pin() {
	boot 5 dtoverlay=siko-ssi,trigger=17 dtoverlay=siko-ssi,spi1,edge=falling,trigger=22 \
		dtoverlay=siko-ssi,spi5 dtoverlay=siko-bus,uart2,trigger=17,edge=both
	holds /spi0/encoder@0 interrupts-extended "100 17 1"
	holds /spi1/encoder@0 interrupts-extended "100 22 2"
	run 1 fdtget board.dtb /spi5/encoder@0 interrupts-extended
	holds /uart2/sikonetz3 interrupts-extended "100 17 3"
}

# The default model has counts ten times as long as those of an AEA111/1.
test_a_mistyped_value_does_not_fall_back_to_the_default() {
	boot 4 dtoverlay=siko-ssi,model=aea111,trigger=17,edge=faling
	holds /spi0/encoder@0 compatible aea111
	holds /spi0/encoder@0 interrupts-extended "100 17 0"
}

test_the_overlays_reach_each_property_of_the_bindings() {
	local overlay binding name missing=

	for overlay in ssi:ssi-encoder bus:siko,sikonetz3; do
		binding=$TOP/dt-bindings/${overlay#*:}.yaml
		while read -r name; do
			grep -qE "\"${name}[\":?{]" "$TOP/dt-bindings/overlays/raspberry-pi/siko-${overlay%:*}.dtso" ||
				missing+=" $name"
		done < <(sed -nE '/^(required|examples):/q; s/^( {2}| {6})([a-z][a-z0-9,-]*):( true)?$/\2/p' "$binding" |
			grep -vxE 'description|items|enum|properties')
	done
	same "$missing" " spi-cpol preset-gpios vdd-supply interrupts vdd-supply interrupts"
}

test_scan_prints_a_bus_for_config_txt() {
	simulate --pty bus msa510-1@7 ma10-4-speed@12 other@31
	run 0 sikoctl scan bus --overlay uart2 --board pi5 --reply-gap-us 700 \
		--label 7=saw-fence --label '12="Säge, 1 # \x"'
	same "$err" 'sikoctl: on a Raspberry Pi 5, uart2 has TX on GPIO4 and RX on GPIO5
sikoctl: in place of compiling the overlay, you can add this to config.txt:
dtoverlay=siko-bus,uart2,address=7,model=msa510-1,label=saw-fence
dtoverlay=siko-bus,uart2,address=12,model=ma10-4,variant=speed
dtparam=label=S\xc3\xa4ge\x2c\x201\x20\x23\x20\x5cx
dtoverlay=siko-bus,uart2,address=31,model=sikonetz3-node,reply-gap-us=700'
	echo "$out" >bus.dtso
	grep ^dt <<<"$err" >lines
	say_the_same 5 /uart2/sikonetz3 bus.dtso lines

	takes_pins uart2 siko-uart2-pins
	holds /gpio/siko-uart2-pins/pin-output pins gpio4
	holds /gpio/siko-uart2-pins/pin-input pins gpio5
	holds /gpio/siko-uart2-pins/pin-input function uart2
	run 1 fdtget board.dtb /uart2 linux,rs485-enabled-at-boot-time
}

test_scan_says_what_it_cannot_do_for_a_pi() {
	simulate --pty bus msa510-1@7
	refuses 2 "--board takes pi4, pi5 or other, not 'pi3'" sikoctl scan bus --overlay uart3 --board pi3
	refuses 2 "--board goes with --overlay" sikoctl scan bus --board pi4
	refuses 0 "knows the pins of uart0, uart2, uart3, uart4" sikoctl scan bus --overlay uart5 --board pi5
	refuses 0 "too long for config.txt" sikoctl scan bus --overlay uart3 --board pi4 \
		--label "7=a b c d e f g h i j k l m n o p q r s t"
	has "$out" 'function = "alt4";'
	run 1 grep ^dt <<<"$err"

	run 0 sikoctl scan bus --overlay uart3 --board other
	same "$err" ""
	has "$out" "linux,rs485-enabled-at-boot-time;"
}

test_the_lines_for_an_encoder_say_the_same_as_its_overlay() {
	local overlay count=0

	mkdir found
	run 0 env ONLY= OVERLAYS=found SCANS=10 ASAN_OPTIONS=detect_leaks=0 "$BUILD/host/frame-finder"
	for overlay in found/*.dtso; do
		say_the_same 4 /spi0/encoder@0 "$overlay" "${overlay%.dtso}.txt"
		count=$((count + 1))
	done
	[ $count -ge 10 ] || fail "only $count overlays"
}

test_make_install_copies_the_overlays_to_where_the_firmware_looks() {
	local boot make=(make -s -C "$TOP/tools" O="$BUILD/pi" DESTDIR="$PWD/root")

	for boot in root/boot root/boot/firmware; do
		mkdir -p $boot/overlays
		touch $boot/overlays/vendor.dtbo
		silent "${make[@]}" install-overlays
		same "$(find root/boot -name 'siko*' | sort | xargs)" \
			"$boot/overlays/siko-bus.dtbo $boot/overlays/siko-ssi.dtbo"
		silent "${make[@]}" uninstall-overlays
		same "$(find root -type f ! -name vendor.dtbo)" ""
		prints vendor.dtbo ls $boot/overlays
	done
	refuses 0 "There is no no-dtc, so the overlays" "${make[@]}" DTC=no-dtc install-overlays
}

run_cases
