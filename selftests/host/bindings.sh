#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The schemas, against their examples, the rig's nodes, and real boards.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

BINDINGS=$TOP/dt-bindings
KERNEL_BINDINGS=$LINUX_SOURCE/Documentation/devicetree/bindings

make_schema() {
	mkdir -p schemas/spi
	cp "$BINDINGS"/*.yaml schemas
	# Without the references to each controller's own properties
	sed '/^# The controller specific/,/^additionalProperties/{/^additionalProperties/!d}' \
		"$KERNEL_BINDINGS/spi/spi-peripheral-props.yaml" >schemas/spi/spi-peripheral-props.yaml
	silent dt-mk-schema -j -o schema.json schemas
}

# compile OUTPUT SOURCE [CPP-ARGUMENT]...
compile() {
	run 0 cpp -nostdinc -undef -x assembler-with-cpp "${@:3}" -o "$1.dts" "$2"
	run 0 dtc -q -@ -i "$(dirname "$2")" -I dts -O dtb -o "$1" "$1.dts"
}

# complaints DTB: what our two schemas say of it
complaints() {
	dt-validate -s schema.json -l siko,sikonetz3.yaml "$1" 2>&1
	dt-validate -s schema.json -l ssi-encoder.yaml "$1" 2>&1
}

test_the_schemas_are_well_formed() {
	silent yamllint --strict -c "$KERNEL_BINDINGS/.yamllint" "$BINDINGS"/*.yaml
	make_schema
	silent dt-doc-validate -u schemas schemas/*.yaml
}

test_the_examples_are_valid() {
	local schema

	make_schema
	for schema in "$BINDINGS"/*.yaml; do
		dt-extract-example "$schema" >example.dts
		compile example.dtb example.dts
		prints "" complaints example.dtb
	done
}

test_the_examples_in_the_manual_are_valid() {
	local example

	make_schema
	awk '/^```$/ { file = "" } file { print >file } /^```dts$/ { file = "manual-" ++n ".dtsi" }' \
		"$TOP/README.md" "$TOP"/Documentation/*.md
	[ -e manual-4.dtsi ] || fail "the examples were not found"
	for example in manual-*.dtsi; do
		cat - "$example" >board.dts <<-END
			/dts-v1/;
			/ {
				gpio: gpio {
					gpio-controller; #gpio-cells = <2>;
					interrupt-controller; #interrupt-cells = <2>;
				};
				uart1: serial { };
				spi0: spi { #address-cells = <1>; #size-cells = <0>; };
			};
		END
		compile board.dtb board.dts
		prints "" complaints board.dtb
	done
}

# The drivers' tests use the same nodes, so schemas and drivers agree.
test_exactly_the_bad_nodes_of_the_rig_are_refused() {
	local node

	make_schema
	compile rig.dtbo "$RIG/dts/rig.dtso"
	echo '/dts-v1/; / { };' | dtc -o empty.dtb
	for node in $(fdtget -l rig.dtbo /fragment@0/__overlay__/siko-rig); do
		[[ $node != bad-* ]] || echo "$node"
	done | sort >bad
	has "$(cat bad)" bad-address-32

	# A complaint names only the last part of a path, so that gets the set-up's name.
	# dt-validate cannot read a label that is not ASCII.
	sed -E 's/([a-z0-9-]+) \{ compatible = "rig,[a-z]+";([^{]*) (sikonetz3|encoder)(@0)? \{/\1 { \2 \1\4 {/' \
		rig.dtbo.dts | tr -cd '\0-\177' | dtc -q -o named.dtbo
	run 0 fdtoverlay -i empty.dtb -o rig.dtb named.dtbo
	same "$(complaints rig.dtb | sed -nE 's/^[^ 	]*rig.dtb: ([a-z0-9-]+).*/\1/p' | sort -u)" "$(cat bad)"
}

test_the_overlays_that_sikoctl_finds_are_valid() {
	local overlay number=0 targets=

	make_schema
	run 0 make -s -C "$TOP/selftests/host" ../../build/host/frame-finder
	mkdir found
	run 0 env ONLY= OVERLAYS=found SCANS=40 ASAN_OPTIONS=detect_leaks=0 \
		"$BUILD/host/frame-finder"
	for overlay in found/*.dtso; do
		number=$((number + 1))
		targets+="spi$number: spi-$number { };"
		sed "s/&spi0/\&spi$number/" "$overlay" | silent dtc -@ -o "$overlay.dtbo" || exit
	done
	run 0 dtc -@ -o board.dtb <<<"/dts-v1/; / { $targets };"
	silent fdtoverlay -i board.dtb -o all.dtb found/*.dtbo
	same "$(dtc -q -O dts all.dtb | grep -c calibration-required)" $number
	prints "" complaints all.dtb
}

# board NAME SOURCE: both of its overlays apply to the kernel's own devicetree.
board() {
	make_schema
	compile board.dtb "$LINUX_SOURCE/arch/$2" -I "$LINUX_SOURCE/scripts/dtc/include-prefixes"
	run 0 dtc -@ -I dts -O dtb -o bus.dtbo "$BINDINGS/overlays/$1-sikonetz3.dtso"
	run 0 dtc -@ -I dts -O dtb -o ssi.dtbo "$BINDINGS/overlays/$1-ssi.dtso"
	silent fdtoverlay -i board.dtb -o both.dtb bus.dtbo ssi.dtbo
	same "$(dtc -q -O dts both.dtb | grep -c '"siko,')" 3
	same "$(complaints both.dtb | grep -E 'sikonetz3|encoder@')" ""
}

# pin_group PHANDLE: its path below the Raspberry Pi's GPIO controller
pin_group() {
	local gpio node

	gpio=$(fdtget both.dtb /__symbols__ gpio)
	for node in $(fdtget -l both.dtb "$gpio"); do
		[ "$(fdtget -t x -d 0 both.dtb "$gpio/$node" phandle)" != "$1" ] || echo "$gpio/$node"
	done
}

# Raspberry Pi's own tree gives SPI0 GPIO7 to GPIO11, with both of its chip selects.
test_raspberry_pi_4_whose_bus_leaves_spi0_its_pins() {
	local uart group pin

	board rpi4 arm/boot/dts/broadcom/bcm2711-rpi-4-b.dts
	uart=$(fdtget both.dtb /__symbols__ uart3)
	for group in $(fdtget -t x both.dtb "$uart" pinctrl-0); do
		for pin in $(fdtget -l both.dtb "$(pin_group "$group")"); do
			fdtget both.dtb "$(pin_group "$group")/$pin" pins
		done
	done >taken
	same "$(xargs <taken)" "gpio4 gpio5"
	# The PL011 would release the line too late.
	run 1 fdtget both.dtb "$uart" linux,rs485-enabled-at-boot-time
}

test_raspberry_pi_4_with_a_camera_on_three_nodes() {
	board rpi4 arm/boot/dts/broadcom/bcm2711-rpi-4-b.dts
	run 0 dtc -@ -I dts -O dtb -o camera.dtbo "$BINDINGS/overlays/rpi4-camera.dtso"
	silent fdtoverlay -i board.dtb -o camera.dtb camera.dtbo
	same "$(dtc -q -O dts camera.dtb | grep -c 'interrupts-extended = <.* 0x11 0x01>')" 3
	same "$(complaints camera.dtb | grep -E 'sikonetz3|encoder@')" ""
}

test_beaglebone_black() {
	board boneblack arm/boot/dts/ti/omap/am335x-boneblack.dts
}

test_imx8mm_evk() {
	board imx8mm-evk arm64/boot/dts/freescale/imx8mm-evk.dts
}

test_imx8mm_evk_with_the_spidev_of_its_vendor() {
	local spi

	cat >vendor.dts <<-END
		#include "$LINUX_SOURCE/arch/arm64/boot/dts/freescale/imx8mm-evk.dts"
		&ecspi2 { spi@0 { reg = <0>; compatible = "rohm,dh2228fv"; }; };
	END
	compile board.dtb vendor.dts -I "$LINUX_SOURCE/scripts/dtc/include-prefixes"
	run 0 dtc -@ -I dts -O dtb -o ssi.dtbo "$BINDINGS/overlays/imx8mm-evk-ssi.dtso"
	silent fdtoverlay -i board.dtb -o both.dtb ssi.dtbo
	spi=$(fdtget both.dtb /__symbols__ ecspi2)
	prints "rohm,dh2228fv" fdtget both.dtb "$spi/spi@0" compatible
	prints disabled fdtget both.dtb "$spi/spi@0" status
}

run_cases
