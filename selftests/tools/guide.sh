#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The examples in the manual's guides.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"
# shellcheck source=selftests/lib/guide.sh
. "$HERE/../lib/guide.sh"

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
