#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# in-clean-root.sh DIRECTORY: as root, install the packages on a new root of the host's Debian,
# and leave in DIRECTORY/built what DKMS makes of them for the rig's arm64-6.1.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/rig/debian-root.sh
. "$TOP/selftests/rig/debian-root.sh"

root=$1/root
trap 'rm -rf --one-file-system "$root"' EXIT
select_kernel arm64-6.1
module=siko-linux/$(<"$TOP/VERSION")
release=$(<"$KERNEL_DIR/release")
host=$(dpkg --print-architecture)
cross=
[ "$host" = arm64 ] || cross=gcc-$TRIPLET

# In the middle of a kernel update, the meta-package may name headers that have left the archive.
install_headers() {
	local headers

	in_root "$root" apt-get update || return
	for headers in "linux-headers-$host" $(in_root "$root" apt-cache pkgnames linux-headers- |
		grep -xE "linux-headers-[0-9][^-]*(-[0-9]+)?-$host" | sort -rV); do
		in_root "$root" apt-get install -y --no-install-recommends "$headers" && return
	done
}

install_packages() {
	in_root "$root" sh -c 'apt-get update && apt-get install -y --no-install-recommends /tmp/*.deb'
}

# The tools need the C library that they were built with.
suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
make_root "$root" "$suite" "$cross"
cp "$BUILD"/deb/*.deb "$root/tmp"
complaints=$(retry install_headers 2>&1) || give_up "install any kernel headers" "$complaints"
# As on a Raspberry Pi
mkdir -p "$root/boot/firmware/overlays"
quietly retry install_packages
in_root "$root" find /boot/firmware -type f
in_root "$root" sikoctl --version
in_root "$root" getent group siko
in_root "$root" dkms status
in_root "$root" setpriv --reuid sikod --regid sikod --clear-groups sikod 2>&1
in_root "$root" stat -c '%U:%G %a %n' /etc/sikoctl/sikod.conf /var/lib/sikoctl
# An example gets as far as its usage line only if the packages bring all that it needs.
quietly retry in_root "$root" apt-get install -y --no-install-recommends gcc pkgconf
# shellcheck disable=SC2016
in_root "$root" sh -c 'cc /usr/share/doc/libsiko-dev/examples/read.c -o /tmp/read \
	$(pkg-config --cflags --libs siko) && /tmp/read; /usr/share/doc/python3-siko/examples/read.py' 2>&1 || true

# The kernel's headers contain their own absolute path, so they get the same path in the root.
mkdir -p "$root$KERNEL_DIR/root/usr"
cp -a "$KERNEL_DIR"/root/usr/{src,lib} "$root$KERNEL_DIR/root/usr"
ln -s usr/lib "$root$KERNEL_DIR/root/lib"
quietly in_root "$root" env ARCH=arm64 CROSS_COMPILE="$TRIPLET-" dkms build "$module" \
	-k "$release" -a aarch64 --kernelsourcedir "$(realpath "$KERNEL_DIR/build")"
install -D -m 644 -t "$1/built" "$root/var/lib/dkms/$module/$release/aarch64/module"/*.ko
chown -R --reference="$1" "$1/built"

quietly in_root "$root" apt-get purge -y siko-dkms siko-tools sikod libsiko1 libsiko-dev python3-siko
[ -z "$(find "$root/usr" -name 'sikonetz3*.ko*')" ] || die "purging left a module behind"
[ -z "$(find "$root/boot/firmware" -type f)" ] || die "purging left an overlay behind"
[ ! -e "$root/usr/lib/python3/dist-packages/siko" ] || die "purging left the Python module behind"
