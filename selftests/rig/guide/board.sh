#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# board.sh GUIDE [BOARD]: run the emulated board for one of the manual's guides, until its shell
# ends. It has systemd, udev, a config.txt and a disk. BOARD is one of boot.sh's, by default "live".

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/rig/initramfs.sh
. "$RIG/initramfs.sh"

guide=$1
here=$RIG/guide
[ -e "$TOP/Documentation/guides/$guide.md" ] ||
	die "NAME must be one of: $(basename -s .md "$TOP"/Documentation/guides/*.md | xargs)"
select_kernel arm64-6.12
mkdir -p "$BUILD"
scratch=$(mktemp -d -p "$BUILD")
trap 'rm -r "$scratch"' EXIT
root=$scratch/root
disk=$scratch/disk

# add_unit FILE: it starts at boot.
add_unit() {
	install -D -m 644 -t "$root/lib/systemd/system" "$1"
	ln -s "../${1##*/}" "$root/lib/systemd/system/multi-user.target.wants"
}

make_root() {
	"$RIG/systemd-image.sh" "$KERNEL" "$root"
	rm "$root"/lib/systemd/system/multi-user.target.wants/*
	install "$here"/guest/* "$root/usr/bin"
	add_unit "$here/prompt.service"

	case $guide in
	program)
		add_python "$root"
		make -s -C "$TOP/tools" DESTDIR="$root" PYTHONDIR=/usr/lib/python3/dist-packages install-python
		;;
	plc)
		"$RIG/gateway-root.sh" "$KERNEL" "$root" clients
		add_unit "$here/broker.service"
		;;
	esac
}

# Three guides start from a machine whose axes are described already.
make_disk() {
	local config=$scratch/files/boot/firmware/config.txt

	mkdir -p "${config%/*}"
	echo "[all]" >"$config"
	case $guide in
	format-change | program | plc)
		cat >>"$config" <<-END
			dtoverlay=siko-bus,uart3,address=3,model=ma501,label=stop,resolution-nanometers=100000
			dtoverlay=siko-bus,uart3,address=7,model=msa510-1,label=saw-fence
			dtoverlay=siko-bus,uart3,address=8,model=msa111c,label=lift
		END
		;;
	esac
	quietly mke2fs -t ext2 -d "$scratch/files" "$disk" 4M
}

# QEMU ends at a reboot too. The guest leaves this file on the disk unless its shell has ended.
wants_another_boot() {
	debugfs -R "stat /reboot" "$disk" 2>/dev/null | grep Inode >/dev/null &&
		quietly debugfs -w -R "rm /reboot" "$disk"
}

"$RIG/image.sh" "$KERNEL"
"$RIG/pi/build.sh"
make_root
make_disk
quietly dtc -q -@ -o "$scratch/board.dtbo" "$here/board.dtso"

while
	say "Booting the emulated board"
	GUIDE_DISK=$disk RIG_FIRMWARE=$here/firmware.sh RIG_OVERLAY=$scratch/board.dtbo \
		RIG_EXTRA=$root RIG_QEMU="-drive if=virtio,format=raw,file=$disk" RIG_SIGNALS=off \
		"$RIG/boot.sh" "$KERNEL" "${2:-live}" exec guide-start "$guide"
	wants_another_boot
do :; done
