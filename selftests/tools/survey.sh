#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The verdicts of sikoctl survey on devices that match the driver's assumptions, or differ from
# them.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

survey() {
	simulate --pty bus "$@"
	run 0 sikoctl survey bus
	echo "$out" | tr -s ' ' |
		awk '/^verdicts/ { address = $4 + 0; next } address { print address $0 }' >verdicts
}

# says ADDRESS TOPIC VERDICT [PART]
says() {
	verdict=$(grep "^$1 $2 $3 " verdicts) || fail "no '$1 $2 $3' in: $(grep "^$1 " verdicts)"
	has "$verdict" "${4:-}"
}

test_devices_as_assumed_are_not_contradicted() {
	survey --echo msa510-1@1,position=-90000,speed=500 msa111c@2 aea111-1@3,off-tape \
		ma10-4-speed@4,cable-break ma501@5,battery-bit msa501@6,speed=500,relatch other@7
	same "$(grep contradicted verdicts)" ""
	has "$out" "verdicts on address 6, msa501"
	for topic in refusals "reply gap" "broadcast gap" identifier resolution freeze negatives; do
		says 1 "$topic" confirmed
	done
	says 1 "no position" "not seen" "head lifted"
	says 2 freeze confirmed "Its status"
	says 2 negatives "not seen" "below its zero point"
	says 3 "no position" confirmed
	says 3 status confirmed
	says 3 freeze "not seen" "Keep the axis moving"
	says 4 variant confirmed 'siko,variant = "speed"'
	says 4 "no position" confirmed
	says 5 variant confirmed siko,ma501
	says 6 freeze confirmed
	says 7 identifier "not seen" siko,sikonetz3-node
}

test_each_other_reading_is_contradicted_with_advice() {
	survey msa510-1@1,ignore=0x1e,position=-465,sign-magnitude \
		msa510-1@2,identifier=0x23,own-broadcast,speed=500 \
		ma10-4-ssi@3,identifier=0x21 ma10-4-pieces@4,all-variants ma10-4-speed@5,long-errors \
		aea111-1@6,msa111c-status aea111-1@7,off-tape,no-position=4711
	says 1 resolution contradicted siko,resolution-nanometers
	says 1 negatives contradicted "seems to mean -465"
	says 2 identifier contradicted siko,sikonetz3-node
	says 2 freeze contradicted "a bus of its own"
	says 3 identifier contradicted siko,sikonetz3-node
	says 4 variant "not seen" siko,variant
	says 5 refusals contradicted "sikoctl attach"
	says 6 status contradicted speed-limit
	says 7 "no position" contradicted siko,check-status
}

test_the_gaps_are_measured() {
	survey msa111c@1,reply-gap-us=12000 msa111c@2,broadcast-gap-us=12000
	says 1 "reply gap" contradicted "up to 16000 us after a reply; set siko,reply-gap-us = <24000>"
	says 1 "broadcast gap" confirmed
	says 2 "reply gap" confirmed
	says 2 "broadcast gap" contradicted "set siko,broadcast-gap-us = <24000>"
}

test_an_empty_bus_names_the_ma501s_first_address() {
	simulate --pty bus ma501@0
	refuses 1 "an MA501 ships with address 0" sikoctl survey bus
}

run_cases
