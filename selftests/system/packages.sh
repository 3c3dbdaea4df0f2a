#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Installing: by make, and from the packages on a clean Debian root.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

"$RIG/need.sh" board arm64 tools sikod deb install-test && "$RIG/fetch.sh" kernel arm64-6.1 || exit

AS_ROOT=()
[ "$(id -u)" = 0 ] || AS_ROOT=(sudo env SIKO_CACHE="$CACHE")

copy_checkout() {
	mkdir src
	git -C "$TOP" ls-files -z --cached --others --exclude-standard |
		(cd "$TOP" && xargs -0 cp --parents -t "$OLDPWD/src")
}

test_make_install_and_uninstall() {
	local places=(DESTDIR="$PWD/root" PREFIX=/opt/siko LIBDIR=/opt/siko/lib64)

	copy_checkout
	run 0 make -C src -j"$JOBS" install "${places[@]}"
	prints "sikoctl $(cat "$TOP/VERSION")" root/opt/siko/bin/sikoctl --version
	has "$(cat root/opt/siko/lib/udev/rules.d/90-siko.rules)" '"/opt/siko/bin/sikoctl restore'
	has "$(cat root/opt/siko/lib64/pkgconfig/siko.pc)" libdir=/opt/siko/lib64
	run 0 env LD_LIBRARY_PATH=root/opt/siko/lib64 \
		PYTHONPATH=root/opt/siko/lib/python3/dist-packages python3 -c 'import siko'
	[ ! -e src/build/tools/sikod ] || fail "the gateway is not optional"

	# A configuration outlasts both an install and an uninstall.
	run 0 make -C src -j"$JOBS" install-sikod "${places[@]}"
	has "$(cat root/opt/siko/lib/systemd/system/sikod.service)" ExecStart=/opt/siko/bin/sikod
	echo "# mine" >>root/etc/sikoctl/sikod.conf
	run 0 make -C src install-sikod "${places[@]}"
	run 0 make -C src uninstall uninstall-sikod "${places[@]}"
	same "$(find root ! -type d -exec tail -n 1 {} +)" "# mine"
}

test_plain_make_and_modules_install() {
	select_kernel arm64-6.1
	local cross=(KDIR="$KERNEL_DIR/build" ARCH=arm64 CROSS_COMPILE="$TRIPLET-")

	copy_checkout
	refuses 2 "No kernel headers in /nowhere" make -C src KDIR=/nowhere
	run 0 make -C src -j"$JOBS" "${cross[@]}"
	run 0 make -C src "${cross[@]}" DESTDIR="$PWD/root" modules_install
	same "$(find root -name '*.ko' -printf '%f\n' | sort | xargs)" \
		"sikonetz3-ldisc.ko sikonetz3.ko ssi-encoder.ko"
}

test_the_packages_are_lintian_clean() {
	run 0 make -C "$TOP" deb
	run 0 lintian --allow-root --fail-on error,warning "$BUILD"/deb/*.changes
	same "$out" ""
}

test_the_packages_install_and_what_dkms_builds_autoloads_and_streams() {
	local version release modules

	version=$(<"$TOP/VERSION")
	select_kernel arm64-6.1
	release=$(<"$KERNEL_DIR/release")
	run 0 "${AS_ROOT[@]}" "$RIG/in-clean-root.sh" "$PWD"
	has "$out" "sikoctl $version"
	has "$out" ": installed"
	has "$out" /boot/firmware/overlays/siko-ssi.dtbo
	has "$out" /boot/firmware/overlays/siko-bus.dtbo
	has "$out" "sikod: there is nothing to serve"
	has "$out" "root:sikod 640 /etc/sikoctl/sikod.conf"
	has "$out" "root:siko 775 /var/lib/sikoctl"
	has "$out" "usage: read AXIS"
	has "$out" "read.py AXIS"

	# The same initramfs, but for the three modules
	modules=extra/lib/modules/$release/updates
	mkdir -p "$modules"
	cp built/*.ko "$modules"
	same "$(find "$modules" -type f | wc -l)" 3
	run 0 "$RIG/image.sh" arm64-6.1
	RIG_EXTRA=$PWD/extra boot_passes arm64-6.1 timed /selftests/run_kselftest.sh tools/udev.sh
}

run_cases
