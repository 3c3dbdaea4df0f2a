#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A run must fail on a kernel warning, a hang, a failed case, or no case at all.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# rejected REASON SCRIPT: check that a guest that runs SCRIPT fails with REASON.
rejected() {
	mkdir -p root
	printf 'echo "KTAP version 1"\n%s\n' "$2" >root/case.sh
	RIG_EXTRA=$PWD/root boot_passes arm64-6.12 timed sh /case.sh | cat >outcome
	has "$(cat outcome)" "$1"
}

test_a_kernel_warning() {
	rejected "the kernel complained" \
		"echo '  ok 1 a'; modprobe siko-rig; echo 1 >/sys/kernel/debug/siko-rig/warn"
}

test_a_hang() {
	RIG_TIMEOUT=15 rejected "did not finish" "echo '  ok 1 a'; while :; do sleep 1; done"
}

test_no_case() {
	rejected "no test ran" true
}

test_a_failed_or_skipped_case() {
	rejected "not ok 1 a" "echo '  not ok 1 a'; echo '  ok 2 b # SKIP'"
	has "$(cat outcome)" "ok 2 b # SKIP"
}

run_cases
