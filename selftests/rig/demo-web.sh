#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# demo-web.sh KERNEL HTTP-PORT MODBUS-PORT: run the emulated board with sikod until Ctrl-C.
# Only these two ports of 127.0.0.1 lead into the board, and nothing leads out of it.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"

root=$(mktemp -d)
trap 'rm -r "$root"' EXIT
chmod 755 "$root"

"$RIG/image.sh" "$1"
say "Building sikod"
"$RIG/gateway-root.sh" "$1" "$root"

say "Booting the emulated board"
network="-netdev user,id=net,restrict=on,hostfwd=tcp:127.0.0.1:$2-:8080,hostfwd=tcp:127.0.0.1:$3-:502"
RIG_EXTRA=$root RIG_QEMU="$network -device virtio-net-pci,netdev=net,addr=9,romfile=" \
	"$RIG/boot.sh" "$1" live rig-demo web "$2" "$3"
