# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What the guest tests in shell share: controlling the emulated hardware of rig/module. "line",
# "encoder" and "plug" send the same commands as LINE(), ENCODER() and plug() in rig.h.

COLLECTION=$(dirname "$0")
COLLECTION=${COLLECTION%/guest}
# shellcheck source=selftests/lib/ktap.sh
. "${COLLECTION%/serial}/../lib/ktap.sh"

RIG=/sys/kernel/debug/siko-rig

reset_hardware() {
	[ -w $RIG/plug ] || return 0
	rm -f /etc/sikoctl/calibrations.conf
	echo none >$RIG/plug
	echo stop >$RIG/pin
	echo reset | tee $RIG/line0 $RIG/line1 >$RIG/encoder
}

line() {
	echo "$*" >$RIG/line0 || fail "line $*"
}

encoder() {
	echo "$*" >$RIG/encoder || fail "encoder $*"
}

plug() {
	echo "$*" >$RIG/plug || fail "plug $*"
}

# Plug in a bus with the axes saw-fence, lift and press, and the encoder "table". All stand still.
plug_machine() {
	line "add msa510-1@7 position=515; add msa111c@8 position=-465; add aea111-1@9 position=9000"
	encoder position=-12000
	plug "three; msa510-ssi"
}

# device_of LABEL: the sysfs directory of the IIO device with that axis
device_of() {
	dirname "$(grep -lx "$1" /sys/bus/iio/devices/*/in_*_label)"
}

unbind_encoder() {
	basename "$(dirname "$(readlink -f "$(device_of "$1")")")" \
		>/sys/bus/spi/drivers/ssi-encoder/unbind
}

# iiod is killed outright. With no Avahi to find, it would take most of a minute to obey SIGTERM.
start_iiod() {
	start iiod >/dev/null 2>&1
	iiod=$started
	trap 'kill -KILL $iiod 2>/dev/null' EXIT
}

# words COUNT: print standard input as 32-bit numbers, COUNT to a line.
words() {
	hexdump -v -e "$1/4 \"%d \" \"\\n\""
}
