# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Paths and helpers for the scripts that run on the host.
#
# A kernel is named ARCH-VERSION, with Debian's architecture names:
# arm64-6.12, armhf-6.1, arm64-rt, arm64-newest, or arm64-debug for the sanitizer build.

set -euo pipefail

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
RIG=$TOP/selftests/rig
BUILD=$TOP/build
# The cache is outside the tree, because Kbuild's clean deletes every *.ko below it.
CACHE=${SIKO_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/siko-rig}
LINUX_SOURCE=$CACHE/linux-source
JOBS=$(nproc)
PATH=$CACHE/dt-schema/programs:$PATH:/usr/sbin:/sbin

# A calling make's ARCH or KDIR is meant for the user's board, not the rig's.
unset MAKEFLAGS MAKELEVEL MFLAGS ARCH CROSS_COMPILE KDIR

say() {
	printf '==> %s\n' "$*" >&2
}

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

# quietly COMMAND...: show the output only if the command fails.
quietly() {
	local output

	output=$("$@" 2>&1) || die "$1 failed:"$'\n'"$output"
}

# retry COMMAND...: up to three tries, for what needs Debian's archive. $TRY counts them from 1.
retry() {
	local TRY

	for TRY in 1 2 3; do
		[ $TRY = 1 ] || sleep 5
		"$@" && return
	done
}

# give_up ACTION [COMPLAINTS]: end with advice, after all tries have failed.
give_up() {
	die "cannot $1${2:+:$'\n'$2}
Check the network, and the Debian mirror in this machine's apt sources.
If both are sound, Debian is probably in the middle of an update: try again in an hour."
}

# lock NAME: serialise work on one cache entry until this shell exits.
lock() {
	local fd

	mkdir -p "$CACHE"
	exec {fd}>"$CACHE/$1.lock"
	flock "$fd"
}

# lock_build NAME: the same for a part of this checkout's build directory
lock_build() {
	CACHE=$BUILD lock "$1"
}

# pack DIRECTORY: print a cpio archive of it. It resets the files' dates and sorts them, as either
# would shift a guest's timing from one run to the next.
pack() (
	cd "$1" &&
		find . -exec touch -h -d @0 {} + &&
		find . | LC_ALL=C sort | cpio --quiet -o -H newc -R 0:0 --reproducible
)

# select_arch ARCH: set the names that each tool has for it.
select_arch() {
	DEB_ARCH=$1
	case $1 in
	arm64) KERNEL_ARCH=arm64 FLAVOUR=arm64 TRIPLET=aarch64-linux-gnu ;;
	armhf) KERNEL_ARCH=arm FLAVOUR=armmp TRIPLET=arm-linux-gnueabihf ;;
	amd64) KERNEL_ARCH=x86 FLAVOUR=amd64 TRIPLET=x86_64-linux-gnu ;;
	*) die "unknown architecture '$1': use arm64, armhf or amd64" ;;
	esac
	SYSROOT=$CACHE/sysroot-$1
	# The host may have a later C library for the same target, which its compiler prefers.
	GUEST_CFLAGS=(--sysroot="$SYSROOT" -isystem "$SYSROOT/usr/include/$TRIPLET"
		-isystem "$SYSROOT/usr/include")
	GUEST_LDFLAGS=(-{B,L}"$SYSROOT/usr/lib/$TRIPLET"
		"-Wl,-rpath-link,$SYSROOT/usr/lib/$TRIPLET:$SYSROOT/lib/$TRIPLET")
}

# guest_cc ARGUMENT...: compile and link for the selected guest.
guest_cc() {
	"$TRIPLET-gcc" "${GUEST_CFLAGS[@]}" "${GUEST_LDFLAGS[@]}" "$@"
}

# select_kernel KERNEL: select its architecture, and set the paths of its files.
select_kernel() {
	KERNEL=$1
	select_arch "${1%%-*}"
	KERNEL_DIR=$CACHE/kernel-$1
	OUT=$BUILD/$1
}

# kbuild ARGUMENT...: run the selected kernel's build system.
kbuild() {
	PATH=$KERNEL_DIR/toolchain:$PATH make -s -j"$JOBS" -C "$KERNEL_DIR/build" ARCH="$KERNEL_ARCH" \
		CROSS_COMPILE="$TRIPLET-" CONFIG_DEBUG_INFO_BTF_MODULES= "$@"
}
