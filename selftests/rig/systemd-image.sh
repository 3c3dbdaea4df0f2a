#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# systemd-image.sh KERNEL [DIRECTORY]: make a directory, by default build/KERNEL/systemd, that adds
# Debian's systemd and a disk's modules to what image.sh built. It must lie within build. It has few
# units and rules, because each costs seconds at boot.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/rig/initramfs.sh
. "$RIG/initramfs.sh"

PROGRAMS=(lib/systemd/systemd{,-journald,-shutdown} bin/{systemctl,journalctl,systemd-tty-ask-password-agent})
AT_BOOT=(systemd-{journald,udevd,udev-trigger}.service systemd-udevd-{control,kernel}.socket)
UNITS=("${AT_BOOT[@]}" systemd-journald.socket systemd-{reboot,poweroff}.service
	{sysinit,basic,multi-user,shutdown,umount,final,reboot,poweroff}.target)
RULES=(60-serial 99-systemd)
STOCK_MODULES=(virtio_pci virtio_blk ext4 crc32c_generic)

select_kernel "$1"
"$RIG/fetch.sh" systemd "$DEB_ARCH"
SYSROOT=$CACHE/systemd-$DEB_ARCH
ROOT=${2:-$OUT/systemd}
release=$(<"$KERNEL_DIR/release")
MODULES=$ROOT/lib/modules/$release
units=$ROOT/lib/systemd/system

lock_build "$DEB_ARCH"
rm -rf "$ROOT"
cp -al "$OUT/root" "$ROOT"
for item in "${PROGRAMS[@]}"; do
	add_with_libraries "$item"
done
ln -s /bin/udevadm "$ROOT/lib/systemd/systemd-udevd"
for item in "${STOCK_MODULES[@]}"; do
	add_stock_module "$item"
done
depmod -b "$ROOT" "$release"

for item in "${RULES[@]}"; do
	cp "$SYSROOT/lib/udev/rules.d/$item.rules" "$ROOT/usr/lib/udev/rules.d"
done
mkdir -p "$units"/{sysinit,multi-user}.target.wants
for item in "${UNITS[@]}"; do
	cp "$SYSROOT/lib/systemd/system/$item" "$units"
done
for item in "${AT_BOOT[@]}"; do
	ln -s "../$item" "$units/sysinit.target.wants"
done

guest=$TOP/selftests/system/guest
install "$guest"/{start-systemd,obey-host,watch-axes} "$ROOT/usr/bin"
cp "$guest/obey-host.service" "$units"
ln -s ../obey-host.service "$units/multi-user.target.wants"

# What is still a hard link is in the initramfs already.
find "$ROOT" ! -type d -links +1 -delete
