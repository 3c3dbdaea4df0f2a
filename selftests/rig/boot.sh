#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# boot.sh KERNEL BOARD COMMAND...: boot what image.sh built, run COMMAND, power off.
#
# The boards:
#   timed   The clock counts instructions, so timing repeats on any host. The date is
#           fixed, and the guest's random numbers come from SEED.
#   smp     The same with two CPUs.
#   serial  Like timed, with a PCI UART and a USB adapter. Each is wired to another
#           UART, where the guest runs sikosim.
#   live    The serial board in real time, for a person at its prompt.
#   bare    Real time. The caller wires the UART in slot 4, with RIG_QEMU.
#
# The variables:
#   RIG_TIMEOUT   How many seconds the guest may take
#   RIG_OVERLAY   One more devicetree overlay. It replaces the demo's bus on the PCI UART.
#   RIG_FIRMWARE  A program that changes the finished devicetree, whose path it is given
#   RIG_EXTRA     A directory to lay over the initramfs
#   RIG_QEMU      More arguments for QEMU
#   RIG_APPEND    More arguments for the kernel
#   RIG_SIGNALS   With "off", Ctrl-C goes to the guest.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"

select_kernel "$1"
board=$2
shift 2
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

console=ttyAMA0
case $DEB_ARCH in
# QEMU runs the tests a third faster on this CPU than on a Cortex-A53. The four would only cost time.
arm64) qemu=(qemu-system-aarch64 -M virt -cpu "max,pauth=off,sve=off,sme=off,lpa2=off") ;;
armhf) qemu=(qemu-system-arm -M "virt,highmem=off" -cpu cortex-a15) ;;
amd64) qemu=(qemu-system-x86_64 -M pc) console=ttyS0 ;;
esac
qemu+=(-accel tcg -m 768 -nodefaults -display none -no-reboot)

# cable NAME SLOT OPTION VALUE: wire the device that OPTION makes to a UART in a PCI slot.
cable() {
	qemu+=(-chardev "socket,id=$1-far,path=$scratch/$1,server=on,wait=off"
		-device "pci-serial,addr=$2,chardev=$1-far"
		-chardev "socket,id=$1,path=$scratch/$1" "$3" "$4")
}

wire_serial_ports() {
	qemu+=(-device "qemu-xhci,addr=8")
	cable usb 6 -device "usb-serial,id=adapter,chardev=usb"
	# The guest unplugs the adapter through QEMU's monitor.
	cable monitor 7 -mon chardev=monitor,mode=readline
	if [ "$DEB_ARCH" != amd64 ]; then
		cable uart 5 -device "pci-serial,addr=4,chardev=uart"
		overlays+=("$installed/uart.dtbo")
		[ -n "${RIG_OVERLAY:-}" ] || overlays+=("$installed/demo.dtbo")
	fi
}

installed=$OUT/root/selftests
overlays=("$installed/rig.dtbo")
counted=(-icount "shift=0,sleep=off" -rtc "clock=vm,base=2026-01-01" -seed "${SEED:-1}")
case $board in
timed) qemu+=("${counted[@]}") ;;
smp) qemu+=("${counted[@]}" -smp 2) ;;
serial)
	qemu+=("${counted[@]}")
	wire_serial_ports
	# An idle guest's clock jumps to its next timer, even while a byte is still in a cable.
	# A steady tick keeps that jump below the 10 ms that may part two bytes of a telegram.
	RIG_APPEND+=" nohz=off"
	;;
live) wire_serial_ports ;;
bare) overlays+=("$installed/uart.dtbo") ;;
*) die "unknown board '$board': use timed, smp, serial, live or bare" ;;
esac
overlays+=(${RIG_OVERLAY:+"$RIG_OVERLAY"})
read -ra more <<<"${RIG_QEMU:-}"
qemu+=("${more[@]}")

if [ "$DEB_ARCH" = amd64 ]; then
	quietly iasl -p "$scratch/board" "$RIG/pc.asl"
	qemu+=(-acpitable "file=$scratch/board.aml")
else
	quietly "${qemu[@]}" -M dumpdtb="$scratch/base.dtb"
	(
		# image.sh may be replacing the overlays.
		lock_build "$DEB_ARCH"
		fdtoverlay -i "$scratch/base.dtb" -o "$scratch/board.dtb" "${overlays[@]}"
	)
	[ -z "${RIG_FIRMWARE:-}" ] || "$RIG_FIRMWARE" "$scratch/board.dtb"
	qemu+=(-dtb "$scratch/board.dtb")
fi
initramfs=$OUT/initramfs
if [ -n "${RIG_EXTRA:-}" ]; then
	pack "$RIG_EXTRA" | cat "$initramfs" - >"$scratch/initramfs"
	initramfs=$scratch/initramfs
fi

# At random addresses, QEMU translates the same code again for every process.
quick="norandmaps mitigations=off init_on_alloc=0 audit=0 cryptomgr.notests=1"
quick+=" initcall_blacklist=jent_mod_init,crypto_kdf108_init,init_blk_tracer"
quick+=",bpf_tcp_ca_kfunc_init,bpf_dummy_struct_ops_init"

timeout --foreground "${RIG_TIMEOUT:-0}" "${qemu[@]}" \
	-chardev "stdio,id=console,signal=${RIG_SIGNALS:-on}" -serial chardev:console \
	-kernel "$KERNEL_DIR/image" -initrd "$initramfs" \
	-append "console=$console loglevel=1 log_buf_len=2M panic=-1 oops=panic panic_on_warn=1
		$quick ${RIG_APPEND:-} -- $(printf '"%s" ' "$@")"
