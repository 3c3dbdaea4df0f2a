#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the host's DKMS does for kernels that cannot take all of the modules. Compiling would take
# minutes, so these kernels' build system only asks our Kbuild files which modules they would make.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

ALL_MODULES="sikonetz3-ldisc.ko sikonetz3.ko ssi-encoder.ko"

# DKMS has fixed paths, so it gets empty folders of its own in their places.
if [ -z "${IN_OWN_MOUNTS:-}" ]; then
	"$RIG/need.sh" dkms || exit
	as_root=()
	[ "$(id -u)" = 0 ] || as_root=(sudo)
	exec "${as_root[@]}" env IN_OWN_MOUNTS=yes ONLY="${ONLY:-}" unshare --mount "$0"
fi

# add_kernel RELEASE OPTION...
add_kernel() {
	local headers=/lib/modules/$1/build

	mkdir -p "$headers/include"
	printf 'CONFIG_%s=y\n' "${@:2}" >"$headers/.config"
	cat >"$headers/Makefile" <<-'END'
		include .config $(M)/Kbuild $(M)/drivers/Makefile
		modules:
		ifneq ($(filter sikonetz3/,$(obj-m)),)
		>	cp empty.o $(M)/drivers/sikonetz3/sikonetz3.ko
		>	cp empty.o $(M)/drivers/sikonetz3/sikonetz3-ldisc.ko
		endif
		ifneq ($(filter ssi/,$(obj-m)),)
		>	cp empty.o $(M)/drivers/ssi/ssi-encoder.ko
		endif
		clean:
	END
	sed -i 's/^>//' "$headers/Makefile"
	silent gcc -c -x c -o "$headers/empty.o" /dev/null
}

modules_of() {
	find "/lib/modules/$1" -name '*.ko*' -printf '%f\n' | sed 's/\.ko.*/.ko/' | LC_ALL=C sort | xargs
}

# upgrade RELEASE OPTION...: as a kernel's package does, on a machine that has the modules already
upgrade() {
	local folder

	mkdir -p /lib/modules
	for folder in /lib/modules /usr/src /var/lib/dkms; do
		silent mount -t tmpfs tmpfs $folder
	done
	add_kernel 6.1.0-1 IIO_TRIGGERED_BUFFER SPI_MASTER
	run 0 make -C "$TOP" dkms_install DESTDIR=/
	run 0 dkms install "siko-linux/$(<"$TOP/VERSION")" -k 6.1.0-1
	same "$(modules_of 6.1.0-1)" "$ALL_MODULES"

	add_kernel "$@"
	run 0 /etc/kernel/postinst.d/dkms "$1"
}

# is_skipped RELEASE OPTION...
is_skipped() {
	upgrade "$@"
	same "$(modules_of "$1")" ""
	# The package's own script takes this status for a kernel to skip.
	run 77 dkms build "siko-linux/$(<"$TOP/VERSION")" -k "$1"
}

test_a_later_kernel_gets_all_modules() {
	local release

	for release in 6.12.47+rpt-rpi-2712 10.0.1; do
		upgrade $release IIO_TRIGGERED_BUFFER SPI_MASTER
		same "$(modules_of $release)" "$ALL_MODULES"
	done
}

test_a_kernel_before_6_1_is_skipped() {
	is_skipped 5.15.0-1 IIO_TRIGGERED_BUFFER SPI_MASTER
	is_skipped 6.0.12-1 IIO_TRIGGERED_BUFFER SPI_MASTER
}

test_a_kernel_without_iio_is_skipped() {
	is_skipped 6.12.0-cloud SPI_MASTER
}

test_a_kernel_without_spi_gets_the_bus_driver() {
	upgrade 6.12.0-1 IIO_TRIGGERED_BUFFER
	same "$(modules_of 6.12.0-1)" "sikonetz3-ldisc.ko sikonetz3.ko"
}

run_cases
