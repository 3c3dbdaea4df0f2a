#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# run.sh [--list | --sum] [JOB | first | ci | rest | FOLDER/PROGRAM]...
# Run the tasks of those jobs, one for each CPU at a time, and count their cases. Each job
# leaves its KTAP in build/logs. --list only names the tasks, and --sum only counts the logs.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"

TESTS=$TOP/selftests
LOGS=$BUILD/logs
KERNEL=${KERNEL:-arm64-6.12}

# shellcheck source=selftests/rig/jobs.sh
. "$RIG/jobs.sh"
# shellcheck source=selftests/rig/tasks.sh
. "$RIG/tasks.sh"

groups=()
# For each task: its words, the task that it waits for, and its files without their suffix
tasks=() waits_for=() files=()
declare -A outcome=() running=() prepared=()

needs() {
	groups+=("$@")
}

# plan PREPARATION TASK ARGUMENT...: for the current job
plan() {
	files+=("$(printf '%s/%s/%03d' "$LOGS" "${job//\//-}" ${#tasks[@]})")
	waits_for+=("$1")
	tasks+=("${*:2}")
}

# prepare TASK ARGUMENT...: plan what others wait for, once.
prepare() {
	[ -n "${prepared[$*]:-}" ] || plan "" "$@"
	prepared[$*]=yes
}

run_task() {
	echo "# ${tasks[$1]}"
	[ "${outcome[${waits_for[$1]:-none}]:-ok}" = ok ] || die "${waits_for[$1]} failed"
	# shellcheck disable=SC2086
	task_${tasks[$1]}
}

start() {
	TASK=${files[$1]}
	{
		# A shell in the background would ignore Ctrl-C.
		trap - INT QUIT
		TIMEFORMAT='# in all %0R s; CPU: %0U s user, %0S s system'
		time (run_task "$1")
	} </dev/null >>"$TASK.log" 2>&1 &
	running[$!]="$1 $SECONDS"
}

# A task that stops early is a failure even if no case said so.
finish_one() {
	local pid index began log result=ok

	wait -n -p pid "${!running[@]}" || result=FAILED
	read -r index began <<<"${running[$pid]}"
	unset "running[$pid]"
	log=${files[index]}.log

	if grep -aq '^  not ok ' "$log"; then
		result=FAILED
	elif [ $result != ok ]; then
		echo "  not ok 0 ${tasks[index]}" >>"$log"
	fi
	cat "$log" >>"${log%/*}.log"
	outcome[${tasks[index]}]=$result

	if [ $result != ok ]; then
		grep -av '^  ok \|^  KTAP\|^  1\.\.' "$log"
	elif [ -n "$verbose" ]; then
		grep -a '^  ' "$log" || true
	fi
	printf '%-6s %4d s  %s\n' $result $((SECONDS - began)) "${tasks[index]}"
}

# The next task to start is always the first one that is ready.
run_tasks() {
	local pending=("${!tasks[@]}") index

	while [ ${#pending[@]} -gt 0 ] || [ ${#running[@]} -gt 0 ]; do
		for index in "${pending[@]}"; do
			[ ${#running[@]} -lt "$JOBS" ] || break
			if [ -z "${waits_for[index]}" ] || [ -n "${outcome[${waits_for[index]}]:-}" ]; then
				start "$index"
				unset "pending[index]"
			fi
		done
		finish_one
	done
}

# Installing keeps only one CPU busy. If it fails, the task that needs the packages tries again,
# and reports the cause.
install_and_fetch() {
	if [ -n "${prepared[image arm64-6.12]:-}" ]; then
		{ "$RIG/fetch.sh" kernel arm64-6.12 && "$RIG/fetch.sh" sysroot arm64; } &>/dev/null &
	fi
	"$RIG/need.sh" "${groups[@]}"
}

sum_up() {
	local passed=0 failed=0 job log good bad

	# The end of a long run's output is all that many people get to see.
	for job in "${jobs[@]}"; do
		grep -as -B 2 '^  not ok ' "$LOGS/${job//\//-}.log" |
			grep -av '^  ok \|^--$' | sed "s|^|$job: |" || true
	done
	echo
	for job in "${jobs[@]}"; do
		log=$LOGS/${job//\//-}.log
		good=0 bad=1
		if grep -qsx '# job complete' "$log"; then
			good=$(grep -ac '^  ok ' "$log" || true)
			bad=$(grep -ac '^  not ok ' "$log" || true)
		fi
		printf '%-14s %4d ok %4d not ok   %s\n' "$job" "$good" "$bad" "${log#"$TOP/"}"
		passed=$((passed + good))
		failed=$((failed + bad))
	done
	echo "$passed passed, $failed failed"
	[ "$failed" = 0 ] && [ "$passed" -gt 0 ]
}

option=
case ${1:-} in
--list | --sum) option=$1 && shift ;;
esac
jobs=()
for job in "${@:-first}"; do
	case $job in
	first) jobs+=("${FIRST[@]}") ;;
	ci) jobs+=("${CI[@]}") ;;
	rest) jobs+=("${REST[@]}") ;;
	*/?*/) jobs+=("${job%/}") ;;
	*) jobs+=("$job") ;;
	esac
done
if [ "$option" = --sum ]; then
	sum_up
	exit
fi

for job in "${jobs[@]}"; do
	if declare -F "job_$job" >/dev/null; then
		"job_$job"
	elif [[ $job == */* ]]; then
		plan_by_name "$job"
	else
		die "no job '$job'; there are: ${FIRST[*]} ${REST[*]} ${OTHERS[*]}"
	fi
done
if [ "$option" = --list ]; then
	printf '%s\n' "${tasks[@]}"
	exit
fi

verbose=
[ ${#jobs[@]} -gt 1 ] || verbose=yes

for job in "${jobs[@]//\//-}"; do
	rm -rf "${LOGS:?}/$job"{,.log}
	mkdir -p "$LOGS/$job"
done
install_and_fetch
say "Running ${jobs[*]}: ${#tasks[@]} tasks, $JOBS at a time"
run_tasks
for job in "${jobs[@]//\//-}"; do
	echo "# job complete" >>"$LOGS/$job.log"
done
sum_up
