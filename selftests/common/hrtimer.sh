#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The kernel's own hrtimer trigger, which Debian's 6.1 lacks, on both drivers at once.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

test_iio_readdev_with_a_trigger() {
	modprobe iio-trig-hrtimer
	mount -t configfs configfs /sys/kernel/config
	# The trigger is never removed: on rmdir, Linux 6.12's trigger_drop_group() uses memory that
	# it has just freed.
	mkdir -p /sys/kernel/config/iio/triggers/hrtimer/tick || fail "no hrtimer trigger"
	plug_machine
	start iio_readdev -T 0 -t tick -b 16 -s 32 ssi-encoder >ssi 2>/dev/null
	iio_readdev -T 0 -t tick -b 16 -s 32 sikonetz3 >bus 2>/dev/null
	wait "$started"
	same "$(cat "$(device_of lift)/trigger/current_trigger")" tick
	same "$(words 6 <bus | cut -d ' ' -f 1-3 | uniq -c | xargs)" "32 515 -465 9000"
	same "$(words 4 <ssi | cut -d ' ' -f 1 | uniq -c | xargs)" "32 -12000"
	# iio_readdev sets a trigger to 100 Hz; the built-in clock would give 1000.
	same "$(words 4 <ssi | awk 'NR == 1 { first = $3 }
		NR == 32 { print int(($3 - first + 4294967296) % 4294967296 / 31e6 + 0.5) }')" 10
}

run_cases
