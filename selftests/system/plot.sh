#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The option --plot: the guest runs the command, and the host's gnuplot draws.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

"$RIG/need.sh" plot tools || exit

cc -O2 -D_GNU_SOURCE -o "$BUILD/long-plot" "$HERE/host/long-plot.c" \
	"$TOP"/tools/{sikoctl/record/{plot,outline},sikoctl/cli/{picture,support},common/atomic-file}.c \
	"$TOP"/tools/lib/{pool,text/{names,number,quote,unicode,units}}.c -lm || exit

crosses() {
	grep -c "<use .*color='rgb(255,   0,   0)'"
}

# run_in_guest COMMAND
run_in_guest() {
	install -D -t root/selftests/system/guest "$HERE/guest/plot.sh"
	RIG_EXTRA=$PWD/root boot_passes arm64-6.12 timed env "ONLY=$1" \
		/selftests/run_kselftest.sh system/guest/plot.sh
}

# draw NAME: run the script that the guest has shown under that name, and leave the picture in $out.
draw() {
	local script=$BUILD/plot-$1.gp

	tr -d '\r' <guest.log | sed -n "s/^ *# $1: //p" >"$script"
	run 0 env LC_ALL="$(sed -n 's/^# locale //p' "$script")" gnuplot "$script"
	same "$err" ""
}

test_a_table_of_errors_has_a_dot_for_each_point() {
	run_in_guest correct
	draw magnet
	has "$out" "magnet: error, shown - true [deg]"
	has "$out" ">350</text>"
	has "$out" ">-1</text>"
	same "$(grep -c "<use .*#gpPt6" <<<"$out")" 24
	draw screw
	has "$out" "shown [mm]"
	has "$out" ">-0.04</text>"
	same "$(grep -c "<use .*#gpPt6" <<<"$out")" 4
}

test_the_picture_has_the_axes_and_their_failed_readings() {
	run_in_guest record
	draw script
	has "$out" "table [mm]"
	has "$out" "Säge_1's \`touch ran\` [mm]"
	[ ! -e ran ] || fail "a label was run"
	same "$(crosses <<<"$out")" 6
}

# draw_a_million_rows FAILURES LABEL...: into long.svg, which must be small and valid.
draw_a_million_rows() {
	run 0 "$BUILD/long-plot" long.svg "$@"
	[ "$out" -lt 20 ] || fail "it took $out MB of memory"
	[ "$(wc -c <long.svg)" -lt 2000000 ] || fail "it has $(wc -c <long.svg) bytes"
	silent xmllint --noout long.svg
}

test_a_million_rows_keep_each_peak_and_failed_reading() {
	draw_a_million_rows 5 table
	same "$(crosses <long.svg)" 5
	# The scale reaches that far only if both peaks are drawn.
	has "$(cat long.svg)" ">1000</text>"
	has "$(cat long.svg)" ">-1000</text>"
}

test_many_axes_that_often_fail_stay_small() {
	draw_a_million_rows 10000 axis{1..4}
	draw_a_million_rows 10000 axis{1..64}
}

test_any_label_gives_valid_xml() {
	draw_a_million_rows 1 'a]]]>b]]>' '&#x; <b> &amp;' $'\xef\xbf\xbe\xef\xbf\xbf' "'''\"\\"
	has "$(cat long.svg)" "&lt;b> &amp;amp; [mm]"
}

run_cases
