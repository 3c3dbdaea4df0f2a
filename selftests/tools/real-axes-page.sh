#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The console examples of the page real-axes.md must print what the page shows.
# The page's hidden comments "rig: COMMAND" plug the encoders in and move them.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

# steps HEADING: that section's hidden commands and examples, as a script
steps() {
	awk -v heading="## $1" '
		function end_command() { if (in_command) print "END"; in_command = 0 }
		/^## / { in_section = $0 == heading }
		!in_section { next }
		/^```/ { end_command(); in_example = $0 == "```console"; next }
		sub(/^<!-- rig: /, "") { sub(/ -->$/, ""); print }
		in_example && sub(/^\$ /, "") { end_command(); print "shows <<\\END"; print; in_command = 1; next }
		in_example { print }
	' "$HERE/../real-axes.md"
}

# Standard input has a command, and then what it prints. "cat" shows a file that the user wrote.
shows() {
	read -r typed
	cat >expected
	[ "${typed%% *}" != cat ] || cp expected "${typed#cat }"
	eval "$typed" >printed 2>&1
	diff -u expected printed >difference || sed "s/^/# /" difference | tee -a differences
	echo "$typed" >>commands
}

follow() {
	leave_no_files
	steps "$@" >script
	# shellcheck disable=SC1091
	. ./script
	[ "$(wc -l <commands)" -ge 2 ] || fail "the section has no examples"
	[ ! -e differences ] || fail "the page shows other output"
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

run_cases
