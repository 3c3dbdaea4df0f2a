#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build arm64-debug, the kernel with the sanitizers, unless the cache has it.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"

select_kernel arm64-debug
lock "$KERNEL"
! cmp -s "$RIG/debug.config" "$KERNEL_DIR/.complete" || exit 0

"$RIG/need.sh" board arm64 kernel
"$RIG/fetch.sh" source
say "Building the debug kernel; this takes minutes, once"
mkdir -p "$KERNEL_DIR/build"
quietly make -C "$LINUX_SOURCE" O="$KERNEL_DIR/build" ARCH=arm64 \
	CROSS_COMPILE="$TRIPLET-" tinyconfig
cat "$RIG/debug.config" >>"$KERNEL_DIR/build/.config"
quietly kbuild olddefconfig
if grep ^CONFIG "$RIG/debug.config" | grep -vxFf "$KERNEL_DIR/build/.config"; then
	die "Kconfig dropped the options above"
fi
kbuild Image modules

mkdir -p "$KERNEL_DIR/modules"
cp "$KERNEL_DIR"/build/modules.{order,builtin,builtin.modinfo} "$KERNEL_DIR/modules"
ln -sf build/arch/arm64/boot/Image "$KERNEL_DIR/image"
cp "$KERNEL_DIR/build/include/config/kernel.release" "$KERNEL_DIR/release"
cp "$RIG/debug.config" "$KERNEL_DIR/.complete"
say "The debug kernel is built"
