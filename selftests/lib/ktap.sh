# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
# Test cases in shell, with KTAP output. A case is a function named test_*, and a script ends by
# calling run_cases. Each case runs in a subshell, in an empty directory, and ends at its first
# failure.

HERE=$(cd "$(dirname "$0")" && pwd)

fail() {
	printf '%s\n' "$*" | sed 's/^/# /'
	exit 1
}

same() {
	[ "$1" = "$2" ] || fail "got '$1', not '$2'"
}

has() {
	case $1 in
	*"$2"*) ;;
	*) fail "got '$1', without '$2'" ;;
	esac
}

# run STATUS COMMAND...: check that COMMAND exits with STATUS. Leave its standard output in $out,
# and its standard error in $err.
run() {
	wanted=$1
	shift
	out=$("$@" 2>stderr)
	status=$?
	err=
	[ ! -s stderr ] || err=$(cat stderr)
	[ "$status" = "$wanted" ] || fail "$* gave $status, not $wanted: $out $err"
}

# prints TEXT COMMAND...: check that COMMAND succeeds and prints exactly TEXT.
prints() {
	text=$1
	shift
	run 0 "$@"
	same "$out" "$text"
}

# refuses STATUS PART COMMAND...: check that COMMAND exits with STATUS, and that its standard error
# contains PART.
refuses() {
	code=$1 part=$2
	shift 2
	run "$code" "$@"
	has "$err" "$part"
}

# eventually COMMAND...: repeat COMMAND until it succeeds, and fail after about a minute. Only a
# stalled host needs that long.
eventually() {
	tries=600
	until "$@" >/dev/null 2>&1; do
		tries=$((tries - 1))
		[ $tries -gt 0 ] || fail "never succeeded: $*"
		sleep 0.1
	done
}

# start COMMAND...: run COMMAND in the background, until the case ends or calls "stop $started".
start() {
	"$@" &
	started=$!
	echo $started >>"$SCRATCH/pids"
}

stop() {
	kill "$1"
	wait "$1" 2>/dev/null
}

# simulate ARGUMENT...: start sikosim, as $simulator, with its output in ./log.
simulate() {
	rm -f log
	start sikosim --log --control control "$@" >log
	simulator=$started
	eventually grep -q ^ready log
}

clean_up() {
	while read -r pid; do
		kill "$pid" 2>/dev/null
	done <"$SCRATCH/pids"
	while read -r pid; do
		while grep -qs '^State:.[^Z]' "/proc/$pid/status"; do sleep 0.05; done
	done <"$SCRATCH/pids"
	rm -r "$SCRATCH"
}

# This runs before each case. lib.sh replaces it for scripts that use the emulated hardware.
reset_hardware() {
	:
}

# run_each FUNCTION NAME...: run one case for each NAME, by calling FUNCTION with that name.
run_each() {
	case_function=$1
	shift
	cases=$(printf '%s\n' "$@" | grep -F -e "${ONLY:-}")
	echo "KTAP version 1"
	echo "1..$(echo "$cases" | grep -c .)"
	number=0
	result=0
	for name in $cases; do
		number=$((number + 1))
		SCRATCH=$(mktemp -d)
		chmod 1777 "$SCRATCH"
		: >"$SCRATCH/pids"
		reset_hardware

		if (cd "$SCRATCH" && "$case_function" "$name"); then
			echo "ok $number $name"
		else
			echo "not ok $number $name"
			result=1
		fi
		clean_up
	done
	reset_hardware
	return $result
}

call_test() {
	"test_$1"
}

run_cases() {
	# shellcheck disable=SC2046
	run_each call_test $(sed -n 's/^test_\([a-z0-9_]*\)() {$/\1/p' "$0")
}
