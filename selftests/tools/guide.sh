#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs the console examples of the guides, and compares what they print with the page.
# A page's hidden comments "rig: COMMAND" plug the sensors in and move them.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

# steps HEADING [PAGE]: that section's hidden commands and examples, as a script
steps() {
	awk -v heading="## $1" '
		function end_command() { if (in_command) print "END"; in_command = 0 }
		/^## / { in_section = $0 == heading }
		!in_section { next }
		/^```/ { end_command(); in_example = $0 == "```console"; next }
		sub(/^<!-- rig: /, "") { sub(/ -->$/, ""); print }
		in_example && sub(/^\$ /, "") { end_command(); print "shows " $0 " <<\\END"; in_command = 1; next }
		in_example { print }
	' "$HERE/../${2:-real-axes.md}"
}

# shows COMMAND...: it prints the text on standard input. "cat" shows a file that the user wrote.
shows() {
	cat >expected
	[ "$1" != cat ] || cp expected "$2"
	"$@" >printed 2>&1
	diff -u expected printed >difference || sed "s/^/# /" difference | tee -a differences
	echo "$*" >>commands
}

follow() {
	leave_no_files
	steps "$@" >script
	# shellcheck disable=SC1091
	. ./script
	[ "$(wc -l <commands)" -ge 2 ] || fail "the section has no examples"
	[ ! -e differences ] || fail "the page shows other output"
}

test_a_screw() {
	follow "A screw"
}

test_a_draw_wire() {
	follow "A draw-wire"
}

test_a_rotary_table() {
	follow "A rotary table"
}

test_counted_turns() {
	follow "Counted turns"
}

test_a_linear_encoder() {
	follow "The end of the count"
}

test_a_format_change() {
	follow "From a spreadsheet to a ready machine" recipes.md
}

run_cases
