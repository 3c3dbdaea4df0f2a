#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# libiio's own programs, and the manual's example, with no other set-up.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

test_iio_readdev_streams_a_bus() {
	plug_machine
	iio_readdev -T 0 -b 16 -s 32 sikonetz3 >data 2>/dev/null
	# It exits with 0 on a time-out too, so the bytes are counted.
	same "$(wc -c <data)" $((32 * 24))
	same "$(words 6 <data | cut -d ' ' -f 1-3 | uniq)" "515 -465 9000"
}

test_iio_readdev_streams_an_encoder() {
	plug_machine
	iio_readdev -T 0 -b 16 -s 32 ssi-encoder >data 2>/dev/null
	same "$(wc -c <data)" $((32 * 16))
	same "$(words 4 <data | cut -d ' ' -f 1 | uniq)" -12000
}

test_iio_readdev_ends_when_its_device_goes() {
	plug_machine
	start timeout 5 iio_readdev -T 0 -b 16 ssi-encoder >data 2>/dev/null
	eventually test -s data
	unbind_encoder table
	began=$(date +%s)
	wait "$started"
	[ $(($(date +%s) - began)) -le 1 ] || fail "it slept until it was stopped"
}

test_iio_attr_reads_and_writes() {
	plug_machine
	prints 515 iio_attr -c sikonetz3 distance7 raw
	# libiio writes a NUL after the value.
	prints down iio_attr -c sikonetz3 distance7 count_direction down
	prints 0.000100000 iio_attr -c sikonetz3 distance7 scale 0.0001
	prints -5 iio_attr -c ssi-encoder distance0 calibbias -- -5
}

test_no_attribute_makes_a_phantom_channel() {
	line "add msa510-1@1; add other@2; add ma501@3; add ma501@4; add ma10-4-incremental@5"
	plug mixed
	run 0 iio_attr -c sikonetz3
	same "$(echo "$out" | sed "s/.*channel '\([^']*\)'.*/\1/" | sort | xargs)" \
		"distance1 distance2 distance3 distance3 distance4 distance4 distance5 timestamp"
}

test_the_example_in_the_manual() {
	plug_machine
	run 0 "$HERE/../examples/libiio-stream"
	same "$(echo "$out" | uniq -c | xargs)" "10 5.150 -0.465 9.000"
}

test_the_abi_file_lists_exactly_the_files_that_exist() {
	for node in mixed msa111c ma501-angle ma10-speed ma10-rpm ma10-pieces \
		msa510-preset status-bits steps-3600 wcs; do
		plug "none; supply; $node"
		(cd "$(find /sys/devices/platform/$node -type d -name 'iio:*')" &&
			ls . events/* buffer?/sampling_frequency buffer?/status_en buffer?/synchronous) \
			>>found ||
			fail "$node made no device"
	done
	grep -vxE '\.:|buffer[0-7]?|dev|events|name|of_node|power|scan_elements|subsystem|trigger|uevent|current_timestamp_clock|waiting_for_supplier|in_timestamp_label|' found |
		sed -E 's,^(events/in|in|out)_(distance|angl|velocity|anglvel|count)[0-9]+_,\1_<type>Y_,' |
		sed 's,^buffer[1-7]/,bufferN/,' | sort -u >real
	sed -n 's|^What:.*/iio:deviceX/||p' "$HERE/../abi.txt" | sort >documented
	has "$(cat real)" "in_<type>Y_raw"
	diff documented real || fail "the ABI file and sysfs differ"
}

run_cases
