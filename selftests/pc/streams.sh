#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Both drivers on x86-64, with the hardware of rig/pc.asl.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# first_words DEVICE COUNT: read 32 scans. Print the first COUNT positions of each run of equal
# scans, after the length of that run.
first_words() {
	iio_readdev -T 0 -b 16 -s 32 "$1" 2>/dev/null | words 4 | cut -d ' ' -f "1-$2" | uniq -c | xargs
}

test_iio_readdev_streams_a_bus() {
	line "add msa510-1@7 position=515; add msa111c@8 position=-465"
	start sikoctl attach /dev/ttyRIG0 7=msa510-1 8=msa111c >/dev/null
	eventually sikoctl get 8 position
	prints "32 515 -465" first_words sikonetz3 2
}

test_iio_readdev_streams_an_encoder() {
	encoder position=-12000
	prints "32 -12000" first_words ssi-encoder 1
}

run_cases
