# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A machine with a settings file, and its reboots.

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

# rebind [SET-UPS]: the drivers forget what they held.
rebind() {
	plug "none; ${1:-three; msa510-ssi}"
}

# What udev does for each device
boot() {
	rebind "$@"
	for device in /sys/bus/iio/devices/iio:*; do
		run 0 sikoctl restore --boot --device "${device##*/}"
	done
}

# drive FROM TO: move the encoder up to that count, at a speed that counted turns can follow.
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

# reads_at COUNT AXIS POSITION: after moving the encoder to that count
reads_at() {
	encoder position="$1"
	reads "$2" "$3"
}
