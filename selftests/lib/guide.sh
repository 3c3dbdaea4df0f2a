# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Running the console examples of a guide, and comparing what they print with the page.
# A page's hidden comments "rig: COMMAND" plug the sensors in and move them.

# steps HEADING [PAGE]: that section's hidden commands and examples, as a script
steps() {
	awk -v heading="## $1" '
		function end_command() { if (in_command) print "END"; in_command = 0 }
		/^## / { in_section = $0 == heading }
		!in_section { next }
		/^```/ { end_command(); in_example = $0 == "```console"; next }
		sub(/^<!-- rig: /, "") { sub(/ -->$/, ""); print }
		in_example && sub(/^\$ /, "") { end_command(); print "shows <<\\END"; print; in_command = 1; next }
		in_example { print }
	' "$HERE/../${2:-real-axes.md}"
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
