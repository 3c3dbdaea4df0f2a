#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The runner finds every test, and counts as failed whatever did not clearly pass.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# runs STATUS LAST-LINE SCRIPT: run a copy of the runner on two tests, SCRIPT and one that passes.
# Check the runner's exit status and its last line.
runs() {
	mkdir -p selftests/host
	cp -r "$RIG" selftests
	echo 'tools:' >Makefile
	echo 'tests:' >selftests/host/Makefile
	printf '#!/bin/sh\necho ok 1 good\n' >selftests/host/good.sh
	printf '#!/bin/sh\n%s\n' "$3" >selftests/host/tried.sh
	chmod +x selftests/host/*.sh
	run "$1" selftests/rig/run.sh host
	same "$(tail -n 1 <<<"$out")" "$2"
}

test_cases_are_counted() {
	runs 0 "3 passed, 0 failed" 'echo ok 1 a; printf "ok 2 \\377\\n"'
	has "$(cat build/logs/host.log)" "# in all "
}

test_a_failed_case_counts_whatever_the_status() {
	runs 1 "2 passed, 1 failed" 'echo ok 1 a; echo not ok 2 b'
}

test_the_summary_names_each_failure_with_its_reason() {
	runs 1 "2 passed, 1 failed" 'echo ok 1 a; echo "# 3 is not 4"; echo not ok 2 b'
	run 1 selftests/rig/run.sh --sum host
	same "$(head -n 2 <<<"$out")" $'host:   # 3 is not 4\nhost:   not ok 2 b'
}

test_a_program_that_stops_early() {
	runs 1 "2 passed, 1 failed" 'echo ok 1 a; exit 3'
}

test_a_program_without_cases() {
	runs 1 "1 passed, 1 failed" true
	has "$out" "no test ran"
}

test_a_skipped_case() {
	runs 1 "2 passed, 1 failed" 'echo "ok 1 a # SKIP"'
}

test_a_job_that_never_ended_is_no_pass() {
	runs 0 "2 passed, 0 failed" 'echo ok 1 a'
	run 1 selftests/rig/run.sh --sum host lint
	same "$(tail -n 1 <<<"$out")" "2 passed, 1 failed"
}

test_unknown_names_are_refused() {
	refuses 1 "no job 'arm'" "$RIG/run.sh" arm
	refuses 1 "no test 'ssi/nothing'" "$RIG/run.sh" ssi/nothing
}

test_each_test_is_in_a_job_of_test_all() {
	local file

	run 0 "$RIG/run.sh" --list first rest
	cd "$TOP/selftests" || exit
	for file in $(find . -name '*.c' -o -name '*.sh' |
		grep -vE '^\./(lib|rig|[^/]*/(guest|host|fuzz|bench|data))/|run_kselftest'); do
		file=${file#./}
		[[ $file != measure/* || $file == measure/soak-* ]] || continue
		has "${out//$'\n'/ } " " ${file%.c} "
	done
}

test_ci_boots_every_kernel() {
	run 0 "$RIG/run.sh" --list first ci
	same "$(awk '$1 == "guest" { print $2 }' <<<"$out" | LC_ALL=C sort -u | xargs)" \
		"amd64-6.1 amd64-6.12 arm64-6.1 arm64-6.12 arm64-debug arm64-newest arm64-rt armhf-6.1 armhf-6.12"
}

run_cases
