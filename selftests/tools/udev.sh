#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Debian's udev loads the modules by modalias, and applies our rules.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

start_udev() {
	rmmod sikonetz3-ldisc sikonetz3 ssi-encoder 2>/dev/null
	# udevadm is the daemon when it is called by that name.
	ln -s /bin/udevadm systemd-udevd
	start ./systemd-udevd 2>/dev/null
	eventually udevadm control --ping
}

boot_with_udev() {
	start_udev
	plug_machine
	eventually sikoctl get saw-fence model
	eventually sikoctl get table position
	udevadm settle
}

test_the_modules_autoload_and_the_group_may_only_read() {
	boot_with_udev
	member="setpriv --reuid 65534 --regid 500 --clear-groups"
	# shellcheck disable=SC2086
	for axis in lift:-0.465 table:-120.00; do
		run 0 $member sikoctl record -c 2 "${axis%:*}"
		has "$out" ",${axis#*:}"
		refuses 1 "only root" $member sikoctl calibrate "${axis%:*}"
	done
	refuses 1 "Permission denied" setpriv --reuid 65534 --regid 65534 --clear-groups \
		sikoctl record -c 2 lift
}

test_the_group_may_load_and_check_recipes_and_a_boot_sends_the_target() {
	trap 'rm -r /etc/sikoctl /var/lib/sikoctl' EXIT
	member="setpriv --reuid 65534 --regid 500 --clear-groups sikoctl"
	stranger="setpriv --reuid 65534 --regid 65534 --clear-groups sikoctl"
	mkdir -p /etc/sikoctl
	printf '%s\n' 'recipe,stop [mm]' tolerance,0.1 A,25 B,0 >/etc/sikoctl/recipes.csv
	start_udev
	line "add ma501@3 position=250; add msa510-1@7; add msa111c@8"
	replug format stop

	run 0 sikoctl recipe load B
	# shellcheck disable=SC2086
	{
		run 0 $member recipe load A
		prints "25.0 mm" sikoctl get stop target
		refuses 1 "only root" $member recipe save C
		refuses 1 "only root" $member calibrate lift
		refuses 1 "only root and the group siko" $stranger recipe load B
		refuses 1 "only root and the group siko" $stranger recipe unload

		line "set 3 power=0; set 3 power=1"
		refuses 0 "only root and the group siko may send it" $stranger recipe check
		run 0 $member recipe check
		prints "25.0 mm" sikoctl get stop target
	}

	line "set 3 power=0; set 3 power=1"
	replug format stop
	prints "25.0 mm" sikoctl get stop target
}

test_the_group_may_run_every_buffer_of_a_full_bus() {
	start_udev
	line "add msa111c@1"
	replug full sensor1
	device=$(device_of sensor1)
	# 38 files: 31 axes, the timestamp, enable, length, watermark, and the driver's own three
	for number in 1 2 3 4 5 6 7; do
		same "$(find "$device/buffer$number" -group 500 -perm -g+w | wc -l)" 38
	done
	same "$(find "$device/" -maxdepth 1 -group 500)" ""
	run 0 setpriv --reuid 65534 --regid 500 --clear-groups sh -c \
		"cd $device/buffer7 && echo 1 >status_en && echo 1 >in_distance1_en && echo 1 >enable"
}

test_ssi_calibration_is_restored_at_boot() {
	mkdir -p /etc/sikoctl
	cp "$HERE/../tools/data/settings-1.conf" /etc/sikoctl/settings.conf
	boot_with_udev
	rm /etc/sikoctl/settings.conf
	prints "1.00 mm" sikoctl get table position
	# The file has a calibration for this sensor, but the sensor has its factory settings.
	refuses 3 uncalibrated sikoctl get saw-fence position
}

# replug SET-UP AXIS: plug the set-up in again, and wait until udev has finished with it.
replug() {
	plug none
	plug "$1"
	eventually sikoctl get "$2" model
	udevadm settle
}

test_what_a_bus_driver_holds_comes_back_and_no_sensor_is_written() {
	boot_with_udev
	run 0 sikoctl set lift speed_limit 2m/s
	run 0 sikoctl set saw-fence sampling_frequency 20
	run 0 sikoctl save
	# One sensor now differs from the file, and another sensor is silent.
	run 0 sikoctl set saw-fence count_direction down
	line "set 8 power=0"
	writes=$(grep eeprom-writes $RIG/line0)
	has "$writes" 7.eeprom-writes=1

	replug three lift
	rm -r /etc/sikoctl
	same "$(cat "$(device_of lift)/in_distance8_speed_limit")" 2000000
	same "$(cat "$(device_of lift)/sampling_frequency")" 20.000000
	prints down sikoctl get saw-fence count_direction
	same "$(grep eeprom-writes $RIG/line0)" "$writes"
}

test_a_biss_c_encoder_is_restored_too() {
	start_udev
	encoder biss bits=26 position=1000
	replug biss-26 table
	run 0 sikoctl calibrate table 77counts --save
	replug biss-26 table
	rm -r /etc/sikoctl
	prints 77 sikoctl get table raw
}

test_the_receive_threshold_is_low_while_ldattach_runs() {
	threshold=/sys/class/tty/ttyRIG0/rx_trig_bytes
	start_udev
	modprobe sikonetz3-ldisc
	line "port 16550a; add msa510-1@7"
	plug tty
	prints 8 cat $threshold
	start ldattach --debug -s 19200 -8 -n -1 29 /dev/ttyRIG0 2>/dev/null
	eventually grep -qx 1 $threshold
	stop "$started"
	eventually grep -qx 8 $threshold
}

run_cases
