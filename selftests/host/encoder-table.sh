#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Each encoder that the manual names is one that the guest tests emulate.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# The set-ups, in the order of the table in encoders.md
SET_UPS=(as5045 bml-sl1 bml-s1g0 btl7 aeat6012 as37 roq425 ams200 mt6701 ilr wcs posital
	resolute-36 resolute-turn aksim2 la11 dme msa213c msa501 tr incoder)

test_each_row_is_a_set_up_that_a_test_plugs_in() {
	local rows i name properties node property

	mapfile -t rows < <(sed -n '/^## Named encoders/,/^## Not/p' "$TOP/Documentation/encoders.md" | grep '^|.*;')
	same ${#rows[@]} ${#SET_UPS[@]}
	run 0 cpp -P -nostdinc -undef -x assembler-with-cpp -include "$RIG/dts/macros.dtsi" "$RIG/dts/makes.dtsi"

	for i in "${!rows[@]}"; do
		IFS='`' read -r name properties _ <<<"${rows[i]}"
		node=$(grep "^${SET_UPS[i]} {" <<<"$out")
		[[ $name != *BiSS-C* ]] || has "$node" '"biss-c-encoder"'
		while read -r -d ';' property; do
			has "$node" " $property;"
		done <<<"$properties"
		grep -q "\"${SET_UPS[i]}\"" "$TOP/selftests/ssi/makes.c" || fail "no test plugs in $name"
	done
}

run_cases
