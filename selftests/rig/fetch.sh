#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# fetch.sh kernel KERNEL | sysroot ARCH | source
# Unpack Debian packages into the cache, leaving the host's dpkg alone.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"

SYSROOT_PACKAGES=(busybox libc6-dev libiio-dev libiio-utils iiod util-linux
	device-tree-compiler udev)

# private_apt ARCH get|cache ARGUMENT...
private_apt() {
	local state=$CACHE/apt-$1

	"apt-$2" -o Dir::State::Lists="$state/lists" -o Dir::State::status="$state/status" \
		-o Dir::Cache="$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o APT::Architecture="$1" -o APT::Architectures="$1" \
		-o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=1 \
		-o Acquire::Languages=none -o Acquire::Retries=3 "${@:3}"
}

# Old lists name versions that the archive has dropped.
refresh_lists() {
	local state=$CACHE/apt-$1

	[ -z "$(find "$state/status" -mmin -60 2>/dev/null)" ] || return 0
	mkdir -p "$state/lists/partial" "$state/archives/partial"
	private_apt "$1" get -qq update || say "Some package lists could not be read"
	touch "$state/status"
}

# dependency ARCH PACKAGE PATTERN: version numbers move, so ask the meta-package.
dependency() {
	private_apt "$1" cache depends "$2" | sed -n "s/^ *Depends: \($3\)\$/\1/p" | grep . ||
		die "apt knows no $2 for $1; it needs Debian 12's main and security sources"
}

# unpack ARCH DIRECTORY PACKAGE...
unpack() {
	local deb

	mkdir -p "$2"
	(cd "$2" && private_apt "$1" get -q download "${@:3}" >&2)
	for deb in "$2"/*.deb; do
		dpkg-deb -x "$deb" "$2"
		rm "$deb"
	done
}

# Debian's modpost lays out 32-bit device tables with its host's pointer size.
use_target_modpost() {
	local target=$KERNEL_DIR/target modpost=usr/lib/$2/scripts/mod/modpost.real-lsb-32

	unpack armhf "$target" "$2" libc6
	printf '#!/bin/sh\nexec qemu-arm -L "%s" "%s" "$@"\n' "$target" "$target/$modpost" \
		>"$1/$modpost"
}

fetch_kernel() {
	local version=${KERNEL#*-} meta image headers scripts release root=$KERNEL_DIR/root

	case $version in
	6.1) meta=$FLAVOUR ;;
	6.12) meta=6.12-$FLAVOUR ;;
	*) die "unknown kernel version '$version': use 6.1 or 6.12" ;;
	esac
	refresh_lists "$DEB_ARCH"
	refresh_lists "$host"
	image=$(dependency "$DEB_ARCH" "linux-image-$meta" 'linux-image-.*')
	release=${image#linux-image-}
	headers=linux-headers-$release
	unpack "$DEB_ARCH" "$root" "$image" "$headers" \
		"$(dependency "$DEB_ARCH" "$headers" 'linux-headers-.*-common')"
	scripts=$(dependency "$DEB_ARCH" "$headers" 'linux-kbuild-.*')
	unpack "$host" "$root" "$scripts"
	[ "$DEB_ARCH" != armhf ] || use_target_modpost "$root" "$scripts"

	sed -i "s| /usr/src/| $root/usr/src/|" "$root/usr/src/$headers/Makefile"
	[ -d "$root/lib" ] || ln -s usr/lib "$root/lib"
	ln -s "root/usr/src/$headers" "$KERNEL_DIR/build"
	ln -s "root/boot/vmlinuz-$release" "$KERNEL_DIR/image"
	ln -s "root/lib/modules/$release" "$KERNEL_DIR/modules"
	echo "$release" >"$KERNEL_DIR/release"
}

fetch_sysroot() {
	local packages link

	refresh_lists "$DEB_ARCH"
	# Of the dependencies, only the libraries are of use in an initramfs.
	mapfile -t packages < <(private_apt "$DEB_ARCH" get -s --no-install-recommends \
		install "${SYSROOT_PACKAGES[@]}" |
		awk '$1 == "Inst" && $2 ~ /^(lib|zlib|linux-libc)/ { print $2 }')
	unpack "$DEB_ARCH" "$SYSROOT" "${SYSROOT_PACKAGES[@]}" "${packages[@]}"
	find "$SYSROOT" -type l -lname '/*' | while read -r link; do
		ln -sfnr "$SYSROOT$(readlink "$link")" "$link"
	done
}

fetch_source() {
	refresh_lists "$host"
	unpack "$host" "$LINUX_SOURCE/deb" linux-source-6.12
	tar -C "$LINUX_SOURCE" --strip-components=1 -I 'xz -T0' \
		--exclude='*/drivers/gpu/drm/amd/include' \
		-xf "$LINUX_SOURCE/deb/usr/src/linux-source-6.12.tar.xz"
	rm -r "$LINUX_SOURCE/deb"
}

case $1 in
kernel) select_kernel "$2" && target=$KERNEL_DIR ;;
sysroot) select_arch "$2" && target=$SYSROOT ;;
source) target=$LINUX_SOURCE ;;
*) die "usage: fetch.sh kernel KERNEL | sysroot ARCH | source" ;;
esac

[ ! -e "$target/.complete" ] || exit 0
lock fetch
[ ! -e "$target/.complete" ] || exit 0
say "Downloading and unpacking: $*"
host=$(dpkg --print-architecture)
rm -rf "$target"
"fetch_$1"
touch "$target/.complete"
