#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Each driver is one file to load: it needs the kernel's own modules, and none of ours.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"

# reads_alone MODULE LABEL ATTRIBUTE VALUE: with only MODULE loaded, the attribute reads VALUE.
reads_alone() {
	trap 'modprobe -a sikonetz3 sikonetz3-ldisc ssi-encoder' EXIT
	file=$(find "/lib/modules/$(uname -r)/" -name "$1.ko*")
	run 0 rmmod sikonetz3-ldisc sikonetz3 ssi-encoder
	# A module that the two drivers shared would still be loaded, so check the dependencies.
	for needed in $(modinfo -F depends "$file" | tr , ' '); do
		has "$(find "/lib/modules/$(uname -r)/" -name "$needed.ko*")" "$(uname -r)/kernel/"
	done

	run 0 insmod "$file"
	plug_machine
	prints "$4" cat "$(device_of "$2")/$3"
}

test_sikonetz3() {
	reads_alone sikonetz3 saw-fence in_distance7_raw 515
}

test_ssi_encoder() {
	reads_alone ssi-encoder table in_distance0_raw -12000
}

run_cases
