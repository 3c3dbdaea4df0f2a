#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# image.sh KERNEL: build the emulated board's initramfs in build/KERNEL.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/rig/initramfs.sh
. "$RIG/initramfs.sh"

PROGRAMS=(bin/busybox usr/bin/iio_readdev usr/bin/iio_attr usr/bin/iio_info usr/sbin/iiod
	usr/sbin/ldattach usr/bin/dtc usr/bin/fdtget usr/bin/chrt usr/bin/setpriv usr/bin/flock
	bin/udevadm)
STOCK_MODULES=(industrialio-triggered-buffer iio-trig-hrtimer spidev ftdi_sio xhci-pci)

add_debian() {
	local item

	mkdir -p "$ROOT"/{dev,etc,proc,run,sbin,sys,tmp,usr/bin,usr/sbin,var/lib} "$MODULES/kernel"
	for item in "${PROGRAMS[@]}" "lib/$TRIPLET/libm.so.6"; do
		add_with_libraries "$item"
	done
	add_with_libraries "$(readelf -l "$SYSROOT/bin/busybox" |
		sed -n 's|.*interpreter: /\(.*\)\]|\1|p')"
	ln -sf busybox "$ROOT/bin/sh"
	install -D -m 644 -t "$ROOT/usr/lib/udev/rules.d" "$SYSROOT/lib/udev/rules.d/80-drivers.rules"
	for item in "${STOCK_MODULES[@]}"; do
		add_stock_module "$item"
	done
	cp "$KERNEL_DIR"/modules/modules.{order,builtin,builtin.modinfo} "$MODULES"
}

add_project() {
	local cross=(CROSS_COMPILE="$TRIPLET-" CFLAGS="-O2 -Werror ${GUEST_CFLAGS[*]}"
		LDFLAGS="-s ${GUEST_LDFLAGS[*]}")

	quietly make -j"$JOBS" -C "$TOP/tools" "${cross[@]}" O="$BUILD/$DEB_ARCH/tools" \
		DESTDIR="$ROOT" PREFIX=/usr install
	# The image has no Python. The test that adds it takes the module from its package.
	rm -rf "$ROOT/selftests" "$ROOT"/usr/lib/python3*
	quietly make -j"$JOBS" -C "$TOP/selftests" "${cross[@]}" O="$BUILD/$DEB_ARCH/selftests" \
		LIBSIKO="$BUILD/$DEB_ARCH/tools" INSTALL_PATH="$ROOT/selftests" install
	install "$RIG/guest/init" "$ROOT"
	install "$RIG"/guest/rig-* "$ROOT/usr/bin"

	rm -rf "$MODULES/updates"
	mkdir "$MODULES/updates"
	find "$OUT/src" -name '*.ko' -exec cp -t "$MODULES/updates" {} +
	"$TRIPLET-strip" --strip-debug "$MODULES"/updates/*.ko
	depmod -b "$ROOT" "$RELEASE"
}

select_kernel "$1"
say "Building the modules for $KERNEL"
"$RIG/modules.sh" "$KERNEL"
"$RIG/fetch.sh" sysroot "$DEB_ARCH"

say "Building the tools and the initramfs for $KERNEL"
lock_build "$DEB_ARCH"
RELEASE=$(<"$KERNEL_DIR/release")
ROOT=$OUT/root
MODULES=$ROOT/lib/modules/$RELEASE
for input in "$0" "$RIG/initramfs.sh" {"$KERNEL_DIR","$SYSROOT"}/.complete; do
	[ ! "$input" -nt "$OUT/initramfs" ] || rm -rf "$ROOT"
done
[ -d "$MODULES" ] || add_debian
add_project
pack "$ROOT" >"$OUT/initramfs.new"
# Replace the file in one step, because another guest may be booting from it.
mv "$OUT/initramfs.new" "$OUT/initramfs"
