#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# gateway-root.sh KERNEL DIRECTORY [clients]: add sikod and a network card's modules to a directory
# that is laid over what image.sh built. With "clients", also add the programs that test sikod.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/rig/initramfs.sh
. "$RIG/initramfs.sh"

CLIENTS=(usr/bin/{mbpoll,mosquitto_sub,mosquitto_passwd,curl,jq,openssl} usr/sbin/mosquitto)

select_kernel "$1"
ROOT=$(realpath -m "$2")
MODULES=$ROOT/network
lock_build "$DEB_ARCH"

quietly make -j"$JOBS" -C "$TOP/tools" CROSS_COMPILE="$TRIPLET-" O="$BUILD/$DEB_ARCH/tools" \
	CFLAGS="-O2 -Werror ${GUEST_CFLAGS[*]}" LDFLAGS="-s ${GUEST_LDFLAGS[*]}" \
	DESTDIR="$ROOT" PREFIX=/usr SYSCONFDIR=/usr/share install-sikod
for library in libmodbus.so.5 libmosquitto.so.1 libmicrohttpd.so.12; do
	add_with_libraries "usr/lib/$TRIPLET/$library"
done

mkdir -p "$MODULES/kernel"
add_stock_module virtio_pci
add_stock_module virtio_net

if [ "${3:-}" = clients ]; then
	"$RIG/fetch.sh" clients "$DEB_ARCH"
	for client in "${CLIENTS[@]}"; do
		SYSROOT=$CACHE/clients-$DEB_ARCH add_with_libraries "$client"
	done
fi
