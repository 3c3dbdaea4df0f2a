#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# sanitize.sh KERNEL SANITIZERS: build libsiko and its tests with -fsanitize=SANITIZERS. Print a
# directory to lay over what image.sh built, in which they take the place of the plain ones.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/rig/initramfs.sh
. "$RIG/initramfs.sh"

select_kernel "$1"
"$RIG/fetch.sh" sanitizers "$DEB_ARCH"
lock_build "$DEB_ARCH-$2"
output=$BUILD/$DEB_ARCH/${2/,/-}
ROOT=$output/root
SYSROOT=$CACHE/sanitizers-$DEB_ARCH

# The compiler's own run-time libraries may need a later C library than the guest has.
rm -rf "$ROOT" "$output"/{runtime,library}
mkdir -p "$output/runtime"
for runtime in "$SYSROOT/usr/lib/$TRIPLET"/lib{a,ub,t}san.so.?; do
	[ -e "$runtime" ] || continue
	add_with_libraries "${runtime#"$SYSROOT/"}"
	ln -s "$runtime" "$output/runtime/$(basename "${runtime%.*}")"
done

quietly make -j"$JOBS" -C "$TOP/selftests" CROSS_COMPILE="$TRIPLET-" O="$output" \
	CFLAGS="-O1 -g -fsanitize=$2 -fno-sanitize-recover=all ${GUEST_CFLAGS[*]}" \
	LDFLAGS="-L$output/runtime ${GUEST_LDFLAGS[*]}" library-tests
install -D -t "$ROOT/usr/lib" "$output/libsiko/libsiko.so.1"
install -D -t "$ROOT/selftests/library" "$output"/library/*
cp "$RIG/guest/tsan-suppressions" "$ROOT"
echo "$ROOT"
