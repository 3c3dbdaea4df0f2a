# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The steps of a job. Each runs in a shell of its own, and prints its KTAP indented.

build_tools() (
	lock_build tools
	quietly make -C "$TOP" -j"$JOBS" tools
)

task_image() {
	"$RIG/image.sh" "$1"
}

task_tools_and_image() {
	build_tools
	task_image "$1"
}

task_host_programs() {
	build_tools
	quietly make -C "$TESTS/host" -j"$JOBS" tests
}

task_host_benches() {
	build_tools
	quietly make -C "$TESTS/host" -j"$JOBS" benches
}

task_linters() {
	"$RIG/fetch.sh" dt-schema
	"$RIG/fetch.sh" source
}

# The guest's own clock says nothing of how long it takes.
add_wall_times() {
	local line began=$SECONDS

	while IFS= read -r line; do
		line=${line%$'\r'}
		printf '%s\n' "$line"
		case $line in
		1..*) echo "# booting took $((SECONDS - began)) s" ;;
		"ok "* | "not ok "*) echo "# ${line##* } took $((SECONDS - began)) s" ;;
		*) continue ;;
		esac
		began=$SECONDS
	done
}

# task_guest KERNEL BOARD [VARIABLE=VALUE]... PROGRAM...: variables named RIG_* go to boot.sh.
task_guest() {
	local settings=(${ONLY:+"ONLY=$ONLY"} ${SOAK:+"SOAK=$SOAK"} ${SEED:+"SEED=$SEED"})
	local programs=() word

	for word in "${@:3}"; do
		case $word in
		RIG_*=*) export "${word?}" ;;
		*=*) settings+=("$word") ;;
		*) programs+=("$word") ;;
		esac
	done
	RIG_TIMEOUT=${RIG_TIMEOUT:-1800} "$RIG/boot.sh" "$1" "$2" rig-test env "${settings[@]}" \
		/selftests/run_kselftest.sh "${programs[@]}" 2>&1 | add_wall_times |
		tee "$TASK.console" | grep -a --line-buffered '^  \|^# .* took [0-9]* s$' || true
	"$RIG/judge.sh" "$TASK.console" | sed 's/^/# /'
}

# task_sanitized_guest KERNEL SANITIZERS PROGRAM...: for the tests of the library
task_sanitized_guest() {
	local root

	root=$("$RIG/sanitize.sh" "$1" "$2")
	task_guest "$1" timed "RIG_EXTRA=$root" TSAN_OPTIONS=suppressions=/tsan-suppressions "${@:3}"
}

# task_gateway_guest KERNEL PROGRAM...: with sikod and its clients
task_gateway_guest() {
	trap 'rm -rf "$TASK.root"' EXIT
	"$RIG/gateway-root.sh" "$1" "$TASK.root" clients
	task_guest "$1" timed "RIG_EXTRA=$TASK.root" "${@:2}"
}

task_bench_and_plot() {
	task_guest "$1" timed measure/bench-bus
	"$TESTS/measure/plot.awk" "$TASK.console" >"$BUILD/rate.svg"
}

# task_host PROGRAM [VARIABLE=VALUE]...
task_host() {
	local program=$BUILD/$1

	[[ $1 != *.sh ]] || program=$TESTS/$1
	# sikoctl frees no memory before it exits, so leaks are expected in its code.
	[[ $1 == *.sh ]] || export ASAN_OPTIONS=detect_leaks=0
	env "${@:2}" "$program" 2>&1 | sed -u 's/^/  /'
	! grep -a '^  ok .*# SKIP' "$TASK.log" >/dev/null || die "a case was skipped"
	grep -aq '^  ok ' "$TASK.log" || die "no test ran"
}
