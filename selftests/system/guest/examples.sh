#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016
# The manual's examples, alone and together. system/programs.sh installs them.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../../lib/lib.sh"

C=/usr/local/bin
PYTHON=/usr/share/doc/python3-siko/examples

# both CHECK NAME: check the example in each language.
both() {
	for example in "$C/$2" "$PYTHON/$2.py"; do
		reset_hardware
		plug_machine
		"$1" "$example"
	done
}

# changes FILE: what a stream has shown, without the times and without repeats
changes() {
	cut -d ' ' -f 2- "$1" | uniq | tr '\n' ';'
}

# shows TEXT FILE...: wait until each stream has printed that.
shows() {
	text=$1
	shift
	for file; do
		eventually grep -qe "$text" "$file"
	done
}

reads() {
	prints "-0.120000 m" "$1" table
	refuses 1 "sawmill" "$1" sawmill
	line "set 8 power=0"
	refuses 1 "the sensor is silent" "$1" lift
	same "$out" ""
}

test_reading() {
	both reads read
}

streams() {
	start "$1" lift table >scans
	shows "-0.000465 -0.120000" scans
	encoder high-from=0
	shows "-0.000465 line-high" scans
	stop "$started"
	rm scans
}

test_streaming() {
	both streams stream
}

waits() {
	start "$1" lift 2mm >output 2>messages
	eventually sh -c "ls -l /proc/$started/fd | grep -q _limit"
	line "set 8 position=1999"
	sleep 0.5
	same "$(cat output)" ""
	line "set 8 position=2000"
	shows "lift has reached a limit" output
	wait "$started" || fail "status $?: $(cat messages)"
	refuses 1 "unit" "$1" lift 2
}

test_waiting_for_a_limit() {
	both waits wait-for-limit
}

calibrates() {
	run 0 "$1" table 0.15
	prints "150.00 mm" sikoctl get table position
	has "$(cat /etc/sikoctl/settings.conf)" table
	rm -r /etc/sikoctl
}

test_calibrating() {
	both calibrates calibrate
}

test_the_python_example_started_twice() {
	plug_machine
	line "set 8 position=0 speed=1000"
	start "$PYTHON/stream.py" lift >first
	shows . first
	start "$PYTHON/stream.py" lift >second
	shows . second
	sleep 1
	kill -KILL "$started"
	sleep 1

	# Each line is a later position, and at most one scan is missing between two lines.
	period=$(awk '{ print 1 / $1 }' "$(device_of lift)/sampling_frequency")
	for file in first second; do
		same "$(awk -v period="$period" '
			NR > 1 && ($2 <= position || $1 - time > 2.5 * period) || $2 !~ /^[0-9.]+$/
			{ time = $1; position = $2 }
			END { if (NR * period < 0.9) print "only", NR, "scans" }' $file)" ""
	done
	[ "$(tail -n 1 first)" != "$(tail -n 1 second)" ] || fail "the first ended with the second"
}

# joins COUNTS: check that iio_readdev can start beside the other programs, and gets COUNTS.
joins() {
	iio_readdev -T 0 -b 4 -s 16 sikonetz3 >data 2>/dev/null
	same "$(words 6 <data | cut -d ' ' -f 1-3 | uniq -c | xargs)" "16 $1"
}

test_three_programs_stream_a_bus_through_a_replug_and_iio_readdev_joins() {
	plug_machine
	start "$C/stream" saw-fence lift >c
	start "$PYTHON/stream.py" saw-fence lift >python
	start sikoctl record --wait saw-fence lift >rows 2>messages
	shows "0.005150 -0.000465" c python
	shows ",5.15,-0.465" rows
	joins "515 -465 9000"

	plug none
	shows "gone gone" c python
	line "set 7 position=600; set 8 position=1000"
	plug three
	shows "0.006000 0.001000" c python
	shows ",6.00,1.000" rows
	joins "600 1000 9000"

	# All three are still running after iio_readdev has left.
	line "set 8 position=2000"
	shows "0.006000 0.002000" c python
	shows ",6.00,2.000" rows
	for file in c python; do
		same "$(changes $file)" "0.005150 -0.000465;gone gone;0.006000 0.001000;0.006000 0.002000;"
	done
	sed 1d rows | tr , ' ' >recorded
	same "$(changes recorded)" "5.15 -0.465; ;6.00 1.000;6.00 2.000;"
	has "$(cat messages)" "gone"
}

run_cases
