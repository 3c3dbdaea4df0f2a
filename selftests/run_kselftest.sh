#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# run_kselftest.sh [COLLECTION | COLLECTION/PROGRAM]...
# Run installed tests and print KTAP. ONLY=TEXT picks the cases with TEXT in their name.

cd "$(dirname "$0")" || exit
[ $# -gt 0 ] || set -- sikonetz3 ssi library tools

programs=
for name; do
	found=$(find "$name" -maxdepth 1 -type f -perm -100 | sort)
	if [ -z "$found" ]; then
		echo "Bail out! No test in $name"
		exit 1
	fi
	programs="$programs $found"
done

grep -q ^siko_rig /proc/modules || modprobe -q siko-rig ||
	{ modprobe industrialio && insmod siko-rig.ko; }
modprobe -a sikonetz3 sikonetz3-ldisc ssi-encoder

# shellcheck disable=SC2086
set -- $programs
echo "KTAP version 1"
echo "1..$#"
number=0
failed=0
outcome=$(mktemp)
for program; do
	number=$((number + 1))
	{
		"./$program" 2>&1 </dev/null
		echo $? >"$outcome"
	} | while IFS= read -r line; do printf '  %s\n' "$line"; done

	if [ "$(cat "$outcome")" = 0 ]; then
		echo "ok $number $program"
	else
		echo "not ok $number $program"
		failed=1
	fi
done
rm "$outcome"
exit $failed
