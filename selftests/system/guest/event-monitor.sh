#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The guest's half of system/event-monitor.sh.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../../lib/lib.sh"

# sweeps LABEL CHANNEL: check the events of an axis that moves between 0 and 1000 counts, while a
# stream runs too.
sweeps() {
	device=$(device_of "$1")
	limits=$device/events/in_distance$2_thresh
	start iio_event_monitor "$(cat "$device/name")" >events
	eventually sh -c "ls -l /proc/$started/fd | grep -q iio:event"
	sleep 0.1
	start iio_readdev -T 0 -b 16 "$(cat "$device/name")" >stream 2>&1

	echo 800 >"${limits}_rising_value"
	echo 200 >"${limits}_falling_value"
	echo 1 | tee "${limits}_rising_en" >"${limits}_falling_en"
	sleep 2.5
	same "$(cat "$device/buffer/enable")" 1
	has "$(sed -n "s/.*type: distance, channel: $2, evtype: thresh, direction: //p" events | xargs)" \
		"rising falling rising falling"
	same "$(sed -n 's/.*thresh, direction: //p' events | uniq -d)" ""
}

test_a_bus() {
	plug_machine
	line "set 8 position=0 speed=2500 span=1000"
	sweeps lift 8
	line "set 8 power=0"
	eventually grep -q "channel: 8, evtype: change, direction: falling" events
}

test_an_encoder() {
	plug_machine
	encoder position=0 speed=2500 span=1000
	echo 100 >"$(device_of table)/sampling_frequency"
	sweeps table 0
	encoder high-from=0
	eventually grep -q "channel: 0, evtype: change, direction: falling" events
}

run_cases
