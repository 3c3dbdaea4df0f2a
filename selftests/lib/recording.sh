# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154
# Checking the rows that sikoctl record printed.

# As plug_machine, but lift moves at 10 mm/s and table at 100 mm/s. Each position then tells when it
# was latched.
plug_clocks() {
	plug_machine
	line "set 8 clock=10000"
	encoder clock=10000
}

# every_row COUNT AWK-CONDITION: check that $out has COUNT rows below its header, and that each row
# meets the condition. The condition may use near(a, b, tolerance), and first[N] for column N of the
# first row.
every_row() {
	same "$(echo "$out" | awk -F , "
		function near(a, b, tolerance) {
			return a != \"\" && a - b <= tolerance && b - a <= tolerance
		}
		NR == 2 { split(\$0, first) }
		NR > 1 { rows++; if (!($2)) print }
		END { print rows }")" "$1"
}

# A condition for every_row: both axes of plug_clocks, and the row's time, show one instant.
# The first row may come before the encoder has started, and be off by up to one period.
IN_STEP='near($2 / 10, $3 / 100, NR == 2 ? 0.01 : 0.0007) && near($1, ($2 - first[2]) / 10, 0.0003)'

# other_encoder NUMBER COMMAND: the same as "encoder", for the rig's encoders 1 to 3
other_encoder() {
	echo "$2" >"$RIG/encoder$1" || fail "encoder$*"
}

# Plug in the encoders "left" and "right", which both move at 1 m/s. So 1 µs between their latches
# shows as a difference of 0.001 mm.
plug_gantry() {
	encoder clock=1000000
	other_encoder 1 clock=1000000
	plug "gantry-left; gantry-right"
}

# fire_every NANOSECONDS: fire the rig's trigger with that period. 0 fires it once.
fire_every() {
	echo "$1" >"$(echo /sys/bus/platform/drivers/siko-rig-trigger/*/period_ns)"
}
