#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The drivers in a kernel tree, as the manual puts them there. Their shared code must link once.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

"$RIG/need.sh" board armhf kernel && "$RIG/fetch.sh" source || exit

# One tree of links serves all cases, so that the kernel around the drivers is built once.
# The kernel is built for 32-bit arm, which takes a quarter less time than arm64.
LINUX=$(mktemp -d)
trap 'rm -rf "$LINUX"' EXIT
POSITION=$LINUX/drivers/iio/position
cp -as "$LINUX_SOURCE/." "$LINUX"
cp --remove-destination "$LINUX_SOURCE"/drivers/iio/position/{Kconfig,Makefile} "$POSITION"
cp -r "$TOP/drivers" "$POSITION/siko"
echo 'source "drivers/iio/position/siko/Kconfig"' >>"$POSITION/Kconfig"
echo 'obj-y += siko/' >>"$POSITION/Makefile"

# links SIKONETZ3 SSI_ENCODER PROBES-IN-THE-KERNEL MODULES: build with those two Kconfig values.
# Check which probe functions the kernel has, and which modules were built.
links() {
	local make=(make -s -j"$JOBS" -C "$LINUX" ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-
		KCFLAGS="-w -ftrack-macro-expansion=0")

	printf 'CONFIG_%s\n' {MMU,ARCH_MULTIPLATFORM,ARCH_MULTI_V7}=y \
		{EXPERT,MODULES,TTY,SPI,IIO,SERIAL_DEV_BUS,CC_OPTIMIZE_FOR_SIZE}=y \
		"SIKONETZ3=$1" "SIKONETZ3_LDISC=$1" "SSI_ENCODER=$2" >wanted
	run 0 "${make[@]}" KCONFIG_ALLCONFIG="$PWD/wanted" allnoconfig
	run 0 "${make[@]}" vmlinux modules
	same "$(grep -oE '\b(ssi_probe|sikonetz3_(serdev_probe|ldisc_open))$' "$LINUX/System.map" |
		sort | xargs)" "$3"
	same "$(sed 's|.*/||; s/\.k\?o$//' "$LINUX/modules.order" | sort | xargs)" "$4"
}

test_both_built_in() {
	links y y "sikonetz3_ldisc_open sikonetz3_serdev_probe ssi_probe" ""
}

test_sikonetz3_built_in_and_ssi_a_module() {
	links y m "sikonetz3_ldisc_open sikonetz3_serdev_probe" ssi-encoder
}

test_ssi_built_in_and_sikonetz3_a_module() {
	links m y ssi_probe "sikonetz3 sikonetz3-ldisc"
}

run_cases
