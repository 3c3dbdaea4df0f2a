#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A command ends when it should, with whole lines and a status that tells the truth.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

test_a_duration_ends_a_recording_whose_trigger_never_fires() {
	plug "msa510-ssi; trigger"
	echo siko-rig >"$(device_of table)/trigger/current_trigger"
	refuses 3 "table took no scan; check its trigger" timeout -s KILL 3 sikoctl record -d 1
	same "$out" '"time [s]","table [mm]"'
}

test_a_trigger_may_pause() {
	plug "msa510-ssi; trigger"
	echo siko-rig >"$(device_of table)/trigger/current_trigger"
	start timeout -s KILL 5 sikoctl record -d 2 >rows 2>log
	eventually test -s rows
	echo 0 >"$(echo /sys/bus/platform/drivers/siko-rig-trigger/*/period_ns)"
	wait "$started" || fail "$(cat log)"
	same "$(sed 1d rows)" 0.000000,0.00
}

test_a_duration_ends_a_recording_between_two_slow_scans() {
	plug_machine
	run 0 timeout -s KILL 3 sikoctl record -d 1 -r 0.01 lift table
	same "$(echo "$out" | sed 1d)" 0.000000,-0.465,-120.00
}

test_a_recording_goes_on_when_iio_readdev_joins() {
	plug_machine
	start sikoctl record -d 1.99 -r 20 lift >rows 2>log
	eventually grep -q '^0\.2' rows
	same "$(iio_readdev -b 1 -s 5 sikonetz3 distance7 2>/dev/null | words 1 | xargs)" \
		"515 515 515 515 515"
	wait "$started" || fail "$(cat log)"
	same "$(grep -c ',-0\.465$' rows)" 40
}

test_a_recording_tells_of_the_time_that_the_system_slept() {
	plug msa510-ssi
	start sikoctl record -r 20 >rows 2>log
	eventually grep -q '^0\.1' rows
	echo +4 >/sys/class/rtc/rtc0/wakealarm
	echo freeze >/sys/power/state
	eventually grep -q '^[3-9]\.' rows
	stop "$started"
	same $? 3
	has "$(cat log)" "table has no rows for "
}

# whole_rows FILE: check that FILE is nearly 4096 bytes long, and ends with a whole row.
whole_rows() {
	[ "$(wc -c <"$1")" -gt 4070 ] || fail "only $(wc -c <"$1") bytes"
	same "$(tail -c 9 "$1" | tr '\n' /)" ,1234.56/
}

test_a_full_disk_leaves_whole_rows() {
	encoder position=123456
	plug msa510-ssi
	mkdir disk
	mount -t tmpfs -o size=4k none disk
	trap 'umount disk' EXIT
	refuses 1 "cannot write the output: No space left" sh -c 'sikoctl record -r 500 >disk/rows'
	whole_rows disk/rows

	printf %4090s "" >disk/rows
	refuses 1 "No space left" sh -c 'sikoctl get table position >>disk/rows'
	same "$(wc -c <disk/rows)" 4090
}

test_a_size_limit_leaves_whole_rows() {
	encoder position=123456
	plug msa510-ssi
	refuses 1 "File too large" sh -c 'ulimit -f 8; sikoctl record -r 500 >rows'
	whole_rows rows
	refuses 1 "File too large" sh -c 'ulimit -f 1; sikoctl watch -i 10ms >lines'
	same "$(tail -c 5 lines | tr '\n' /)" none/
}

test_a_signal_ends_a_recording_that_nothing_reads() {
	plug msa510-ssi
	mkfifo pipe
	exec 3<>pipe
	dd if=/dev/zero of=pipe bs=4096 count=15 2>/dev/null
	start sikoctl record -r 500 >pipe 2>log
	sleep 2
	kill "$started"
	eventually grep -q "nothing reads it" log
	wait "$started"
	same $? 1
}

# outlives_a_hangup PATTERN COMMAND...: check that COMMAND survives SIGHUP under nohup. PATTERN in
# its output shows that it has started.
outlives_a_hangup() {
	pattern=$1
	shift
	rm -f output
	# The board has no nohup, so do what nohup does.
	start sh -c 'trap "" HUP; exec "$@"' sh "$@" >output 2>&1
	eventually grep -q "$pattern" output
	kill -HUP "$started"
	sleep 0.6
	grep -q '^State:.[^Z]' "/proc/$started/status" || fail "$* has ended: $(cat output)"
	stop "$started" || fail "SIGTERM gave $?"
}

test_nohup_is_obeyed() {
	plug msa510-ssi
	outlives_a_hangup 0.00 sikoctl record -r 10 table
	outlives_a_hangup 0.00 sikoctl watch table
	simulate --pty bus msa111c@7
	outlives_a_hangup attached sikoctl attach bus 7=msa111c
	outlives_a_hangup attached sikoctl attach --wait bus 7=msa111c
}

test_without_nohup_a_hangup_ends_a_recording() {
	plug msa510-ssi
	start sikoctl record -r 10 >rows 2>log
	eventually grep -q ^0 rows
	kill -HUP "$started"
	eventually grep -q "0 failed readings" log
}

run_cases
