# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Helpers for tests of the settings file: saving a machine's settings, and imitating a reboot.

CONF=/etc/sikoctl/settings.conf

leave_no_files() {
	trap 'rm -rf /etc/sikoctl /var/lib/sikoctl /dev/rs485-*' EXIT
}

saved_machine() {
	leave_no_files
	plug_machine
	run 0 sikoctl calibrate table 250mm
	run 0 sikoctl calibrate saw-fence 100mm
	prints "saved 4 axes in $CONF" sikoctl save
}

# rebind [SET-UPS]: unplug everything and plug it in again, so the drivers forget their settings.
rebind() {
	plug "none; ${1:-three; msa510-ssi}"
}

# boot [SET-UPS]: imitate a reboot. Rebind, and then restore each device as udev would.
boot() {
	rebind "$@"
	for device in /sys/bus/iio/devices/iio:*; do
		run 0 sikoctl restore --boot --device "${device##*/}"
	done
}

# drive FROM TO: move the encoder up to the count TO, slowly enough for the driver to count turns.
drive() {
	for count in $(seq "$1" 1000 "$2") "$2"; do
		encoder position="$count"
		sleep 0.005
	done
}

is_blocked() {
	refuses 3 uncalibrated sikoctl get "$1" position
}

reads() {
	prints "$2" sikoctl get "$1" position
}

# reads_at COUNT AXIS POSITION: move the encoder to COUNT, and check that AXIS reads POSITION.
reads_at() {
	encoder position="$1"
	reads "$2" "$3"
}
