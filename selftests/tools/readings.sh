#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What sikoctl makes of devices that differ from the driver's assumptions where a manual is unclear.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

test_scan_names_them_and_sees_no_collision() {
	simulate --pty bus ma10-4-speed@1,ignore=0x10 ma10-4-ssi@2,refuse=0x1e \
		ma10-4-pieces@3,ignore-unknown ma501@4,battery-bit,position=515 \
		msa501@5,reply-gap-us=1500 msac501@6,position=900
	run 0 sikoctl scan bus
	same "$err" ""
	same "$(echo "$out" | awk 'NR > 1 { print $2, $3, $6 }' | xargs)" \
		"ma10-4-speed 21 0 ma10-4-ssi 21 0 ma10-4-pieces 21 0 ma501 21 515 msa501 34 0 msac501 43 900"
}

test_scan_says_when_a_variant_is_unconfirmed() {
	simulate --pty bus ma10-4-speed@1,all-variants msac501@2
	run 0 sikoctl scan bus --overlay uart1
	has "$err" siko,variant
	has "$out" "type plate"
	has "$out" siko,steps-per-revolution
	run 0 sikoctl scan bus --json
	has "$out" '"unconfirmed": true'
}

test_an_empty_scan_names_the_ma501s_first_address() {
	simulate --pty bus ma501@0
	refuses 1 "MA501 ships with address 0" sikoctl scan bus
}

test_the_line_disciplines_search_finds_them() {
	simulate --pty bus ma10-4-speed@1,all-variants ma501@2,battery-bit msa501@3 msac501@4
	start sikoctl attach bus >/dev/null
	eventually sikoctl get sensor4 model
	same "$(cat "$(device_of sensor4)"/in_distance?_model | xargs)" \
		"ma10-4-incremental ma501 msa501 msac501"
	has "$(dmesg | tail -n 20)" "sensor1: model ma10-4-incremental is unconfirmed"
	stop "$started"
}

test_attach_has_the_status_checked() {
	simulate --pty bus aea111-1@7,too-fast aea111-1@8,too-fast
	start sikoctl attach bus 7=aea111-1,check-status 8=aea111-1 >/dev/null
	eventually sikoctl get sensor8 model
	same "$(cat "$(device_of sensor8)"/in_distance?_fault | xargs)" "sensor-error none"
	stop "$started"
}

test_an_ma10_4_ssi_without_read_1e_is_saved_and_healthy() {
	line "add ma10-4-ssi@7 position=515 refuse=0x1e"
	plug ma10-ssi
	run 0 sikoctl save settings.conf
	has "$(cat settings.conf)" decimal
	run 0 sikoctl restore settings.conf
}

run_cases
