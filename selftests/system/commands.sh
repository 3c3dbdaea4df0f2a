#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What runs on the host itself: completion, and the README's first command.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

completes() {
	COMP_WORDS=(sikoctl "${@:2}")
	COMP_CWORD=$(($# - 1))
	_sikoctl
	same "${COMPREPLY[*]}" "$1"
}

test_bash_completion() {
	PATH=$BUILD/tools:$PATH
	complete() { :; }
	# shellcheck source=tools/packaging/sikoctl.bash
	. "$TOP/tools/packaging/sikoctl.bash"
	completes "record recipe restore" re
	completes "list load" recipe l
	completes "calibrate" -u ip:board ca
	completes "uncalibrate" un
	touch offsets.csv
	completes "off offsets.csv" correct --plot curve.svg table of
	completes "--pitch" scan --pi
	completes "--axis" save --ax
	completes "--dry-run" restore --dr
	completes "names" service /dev/ttyUSB0 n
}

test_make_demo_in_a_fresh_clone() {
	run 0 git clone -q "file://$TOP" clone
	run 0 make -C clone demo
	grep ' mm' <<<"$out" >rows
	has "$out" "saw-fence"
	same "$(awk 'NF >= 8' rows | wc -l)" 10
	# Each of the four axes moves.
	for column in 1 3 5 7; do
		same "$(awk -v c=$column '{ print $c }' rows | sort -u | wc -l)" 10
	done
	same "$(git -C clone status --porcelain)" ""
}

test_make_shell() {
	local keyboard

	mkfifo keys
	exec {keyboard}<>keys
	timeout 300 make -s -C "$TOP" shell <keys >screen 2>&1 &
	# The console drops what is typed before the prompt is there.
	until grep -qs '~ # ' screen; do
		kill -0 $! || fail "no prompt: $(cat screen)"
		sleep 0.2
	done
	echo "sikoctl list; sikoctl recipe load Door; rig-crank saw-fence 612.5; rig-crank lift 40;" \
		"rig-crank table 120; sikoctl recipe check -d 60; exit" >&"$keyboard"
	wait $! || fail "it did not end well: $(cat screen)"
	has "$(cat screen)" "msa510-1-ssi"
	has "$(cat screen)" "recipe Door: ready"
}

run_cases
