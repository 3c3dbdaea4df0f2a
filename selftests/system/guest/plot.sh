#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Commands with --plot. Show the script that gnuplot is given, for the host to run.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../../lib/lib.sh"

fake_gnuplot() {
	cat >gnuplot <<-'END'
		#!/bin/sh
		echo "# locale ${LC_ALL:-C}"
		cat
	END
	chmod +x gnuplot
}

test_record_with_a_plot() {
	fake_gnuplot
	line "add msa111c@7 speed=40000 span=20000"
	encoder "position=-12000 speed=5000"
	plug "backquoted-label; msa510-ssi"
	start env PATH="$PWD:$PATH" sikoctl record -c 75 -r 50 --plot script.svg 7 table >rows 2>log
	eventually grep -q '^0\.5' rows
	encoder "high-from=0 for-frames=6"
	wait "$started"
	same $? 3
	# The first good reading checks the frame at a slower clock, and so misses its tick.
	has "$(cat log)" "5 failed readings"
	has "$(cat log)" "1 times a device had no scan"
	sed 's/^/# script: /' script.svg
}

test_correct_with_a_plot() {
	fake_gnuplot
	encoder bits=16
	plug magnet-chip
	run 0 env PATH="$PWD:$PATH" sikoctl correct magnet /selftests/tools/data/magnet.csv \
		--plot script.svg
	sed 's/^/# magnet: /' script.svg

	plug none
	encoder bits=25
	plug ball-screw
	run 0 sikoctl calibrate screw 0mm
	printf '%s\n' shown/mm,true/mm 300,300.04 0,0 100,99.99 200,200.03 >screw.csv
	run 0 env PATH="$PWD:$PATH" sikoctl correct screw screw.csv --plot script.svg
	sed 's/^/# screw: /' script.svg
}

run_cases
