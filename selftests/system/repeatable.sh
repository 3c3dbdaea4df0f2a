#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A failure on the timed board can be reproduced: the same files and seed give the same run.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# console_of DATE: boot with some files of that date laid over the image.
console_of() {
	rm -rf root
	mkdir -p root/files
	cat >root/case.sh <<-END
		echo "KTAP version 1"
		stat -c '# %n %Y' /files/*
		cat /proc/sys/kernel/random/uuid
		grep 'now at' /proc/timer_list && echo '  ok 1 it_ran'
	END
	touch -d "$1" root/files/{a,b,c}
	RIG_EXTRA=$PWD/root boot_passes arm64-6.12 timed sh /case.sh
	console=$(<guest.log)
}

test_only_the_seed_changes_a_run() {
	local console first

	SEED=1 console_of 2020-01-01
	first=$console
	SEED=1 console_of 2024-06-30
	same "$console" "$first"
	SEED=2 console_of 2020-01-01
	[ "$console" != "$first" ] || fail "another seed gave the same run"
}

test_an_archive_has_one_order_on_any_file_system() {
	mkdir root
	touch root/{e,b,g,a,h,c,f,d}
	same "$(pack root | cpio --quiet -it | xargs)" ". a b c d e f g h"
}

run_cases
