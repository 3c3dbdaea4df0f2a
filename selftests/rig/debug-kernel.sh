#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Build arm64-debug, the kernel with the sanitizers, unless the cache has it.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"

# The sanitizers cost time to build and to run. So KASAN leaves out the directories
# that handle none of the drivers' memory, and UBSAN all but drivers/.
PLAIN='arch/% init mm fs fs/proc kernel/dma kernel/futex kernel/module kernel/printk kernel/rcu
	kernel/trace drivers/clk drivers/irqchip drivers/rtc block block/% crypto'
# A guest spends most of its time in the checkers, so these files are built for speed, and KASAN
# does not check lockdep's own tables.
HOT=(CFLAGS_{lockdep,spinlock,spinlock_debug,kmemleak,slub,stacktrace,stackdepot}.o=-O2
	KASAN_SANITIZE_{lockdep,stacktrace}.o=n)

select_kernel arm64-debug
"$RIG/need.sh" board arm64 kernel
"$RIG/fetch.sh" source
lock "$KERNEL"

# Everything that affects the built kernel
source=$(stat -c %Y "$LINUX_SOURCE/.complete")
recipe=$(echo "$source" && "$TRIPLET-gcc" --version && "$TRIPLET-ld" --version &&
	cat "$RIG/debug.config" "$0")
[ "$recipe" != "$(cat "$KERNEL_DIR/.complete" 2>/dev/null)" ] || exit 0

say "Building the debug kernel; this takes minutes, once"
rm -f "$KERNEL_DIR/.complete"
# Kbuild notices other options and compilers, but not another source with older dates.
[ "$source" = "$(cat "$KERNEL_DIR/source" 2>/dev/null)" ] || rm -rf "$KERNEL_DIR"
mkdir -p "$KERNEL_DIR/build"
echo "$source" >"$KERNEL_DIR/source"
quietly make -C "$LINUX_SOURCE" O="$KERNEL_DIR/build" ARCH=arm64 \
	CROSS_COMPILE="$TRIPLET-" tinyconfig
cat "$RIG/debug.config" >>"$KERNEL_DIR/build/.config"
quietly kbuild olddefconfig
if grep ^CONFIG "$RIG/debug.config" | grep -vxFf "$KERNEL_DIR/build/.config"; then
	die "Kconfig dropped the options above"
fi
# Set in the environment, so that a Makefile's own value still wins
export KASAN_SANITIZE="\$(if \$(filter ${PLAIN//$'\n'/},\$(obj)),n)"
export UBSAN_SANITIZE="\$(if \$(filter drivers/%,\$(obj)),,n)"
# The kernel stirs these into its random numbers, and so into a guest's timing.
export KBUILD_BUILD_{USER,HOST}=rig KBUILD_BUILD_VERSION=1 KBUILD_BUILD_TIMESTAMP=2026-01-01
# Nobody reads the kernel's own warnings, and preparing them takes a tenth of the time.
kbuild KCFLAGS="-w -ftrack-macro-expansion=0" "${HOT[@]}" Image modules

mkdir -p "$KERNEL_DIR/modules"
cp "$KERNEL_DIR"/build/modules.{order,builtin,builtin.modinfo} "$KERNEL_DIR/modules"
ln -sf build/arch/arm64/boot/Image "$KERNEL_DIR/image"
cp "$KERNEL_DIR/build/include/config/kernel.release" "$KERNEL_DIR/release"
echo "$recipe" >"$KERNEL_DIR/.complete"
say "The debug kernel is built"
