# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# What each job consists of. A job_* function plans tasks; tasks.sh has what they do.

# What "make test" runs, what .ci/run adds, and what "make test-all" adds. The longest come first.
FIRST=(lint arm64-6.12 host)
CI=(arm64-debug system thorough gateway kernels)
REST=("${CI[@]}" library-debug tools-debug soak-debug arm64-6.1 arm64-rt arm64-newest armhf amd64
	fuzz-briefly)
OTHERS=(fuzz soak bench)

# Under the sanitizers these take minutes, so CI leaves them to the job soak-debug.
LONG_STREAMS=(ssi/controllers common/readers)
# These take too long for "make test" as well, but not for the sanitizers in CI.
LONG_AXIS_TESTS=(ssi/{real-axes,turns})
# "make test" has time for only these of the tools' tests. The job thorough has the others.
BASIC_TOOL_TESTS=(tools/{axes,backup,libiio,record}.sh)

# Few enough to keep all CPUs busy to the end, and enough to be worth a boot
PROGRAMS_PER_GUEST=3
# With ONLY, all programs share one guest, because a guest in which no case runs would fail.
[ -z "${ONLY:-}" ] || PROGRAMS_PER_GUEST=1000

# programs FOLDER...: the tests in them, by the names that they are installed under
programs() {
	(cd "$TESTS" && find "$@" -maxdepth 1 \( -name '*.c' -o -name '*.sh' \)) | sed 's/\.c$//' | sort -r
}

# named soak|bench: the programs in measure whose names start with that word
named() {
	programs measure | grep "/$1-"
}

# without PROGRAM...: remove those programs from the list on standard input.
without() {
	grep -vxF "${@/#/-e}"
}

# guests KERNEL BOARD [VARIABLE=VALUE]...: plan the programs that are on standard input.
guests() {
	local batch

	needs board "${1%%-*}"
	prepare image "$1"
	while read -ra batch; do
		plan "image $1" guest "$@" "${batch[@]}"
	done < <(xargs -r -n "$PROGRAMS_PER_GUEST")
}

# sanitized KERNEL SANITIZERS: plan the programs that are on standard input.
sanitized() {
	needs board "${1%%-*}"
	prepare image "$1"
	plan "image $1" sanitized_guest "$@" "$(xargs)"
}

# with_gateway KERNEL: plan the programs that are on standard input.
with_gateway() {
	local program

	needs board "${1%%-*}"
	prepare image "$1"
	while read -r program; do
		plan "image $1" gateway_guest "$1" "$program"
	done
}

# on_host PREPARATION: plan the programs that are on standard input.
on_host() {
	local program

	needs board tools
	# shellcheck disable=SC2086
	prepare $1
	while read -r program; do
		plan "$1" host "$program"
	done
}

lint() {
	needs arm64 lint
	on_host linters
}

# The tests whose result can depend on the kernel: those of the drivers, libsiko, libiio and udev
kernel_tests() {
	programs library sikonetz3 ssi common
	printf '%s\n' tools/{libiio,udev}.sh measure/soak-detectable
}

job_arm64-6.12() {
	guests arm64-6.12 serial < <(programs sikonetz3/serial)
	guests arm64-6.12 smp <<<common/removal
	guests arm64-6.12 timed < <(
		printf '%s\n' "${BASIC_TOOL_TESTS[@]}"
		programs library sikonetz3 ssi common |
			without common/removal "${LONG_STREAMS[@]}" "${LONG_AXIS_TESTS[@]}")
}

job_thorough() {
	guests arm64-6.12 timed < <(
		printf '%s\n' "${LONG_STREAMS[@]}" "${LONG_AXIS_TESTS[@]}"
		programs tools | without "${BASIC_TOOL_TESTS[@]}"
		named soak)
}

job_gateway() {
	with_gateway arm64-6.12 < <(programs gateway)
}

# Booting and the search for leaks take this kernel half a minute, so it gets few guests.
job_arm64-debug() {
	needs kernel
	PROGRAMS_PER_GUEST=$((4 * PROGRAMS_PER_GUEST)) guests arm64-debug timed < <(
		programs ssi sikonetz3 common | without "${LONG_STREAMS[@]}")
}

# With only 1000 transactions, soak-controllers would just repeat ssi/controllers.
job_soak-debug() {
	needs kernel
	guests arm64-debug timed < <(printf '%s\n' "${LONG_STREAMS[@]}")
	guests arm64-debug timed SOAK=1000 < <(named soak | without measure/soak-controllers)
}

job_tools-debug() {
	local without_drivers=(tools/{frame-finder,service,survey}.sh)
	# The sanitizer kernel has no network, and is too slow for tests with tight timing.
	local need_network=(tools/{iiod,udev}.sh) need_speed=(tools/{axes,gantry,triggers}.sh)

	needs kernel
	# These tests mostly start processes, which kmemleak makes slow.
	guests arm64-debug timed RIG_APPEND=kmemleak=off < <(programs tools |
		without "${without_drivers[@]}" "${need_network[@]}" "${need_speed[@]}")
}

# On arm64, ASan's search for leaks walks the whole address space, for a minute in each case.
job_library-debug() {
	sanitized armhf-6.12 address,undefined < <(programs library)
	# settings-memory is slow, and has nothing to do with threads.
	sanitized arm64-6.12 thread < <(programs library | without library/settings-memory)
}

# Each other kernel builds both drivers without a warning, and streams from them.
job_kernels() {
	local other

	for other in arm64-{newest,rt,6.1} armhf-{6.12,6.1}; do
		guests "$other" timed <<<tools/libiio.sh
	done
	for other in amd64-{6.12,6.1}; do
		guests "$other" timed < <(programs pc)
	done
}

# Debian builds this kernel without the hrtimer trigger.
job_arm64-6.1() {
	guests arm64-6.1 serial < <(programs sikonetz3/serial)
	guests arm64-6.1 timed < <(kernel_tests | without common/hrtimer.sh)
}

job_arm64-rt() {
	guests arm64-rt serial < <(programs sikonetz3/serial)
	guests arm64-rt smp <<<common/removal
	guests arm64-rt timed < <(kernel_tests)
}

job_arm64-newest() {
	guests arm64-newest serial < <(programs sikonetz3/serial)
	guests arm64-newest timed < <(kernel_tests)
}

job_armhf() {
	guests armhf-6.12 timed < <(programs sikonetz3 ssi && echo tools/{libiio,backup}.sh)
}

job_amd64() {
	guests amd64-6.12 serial <<<sikonetz3/serial/adapter.sh
}

job_lint() {
	lint < <(printf '%s\n' host/{lint,bindings}.sh)
}

job_host() {
	on_host host_programs < <(programs host | without host/{lint,bindings,fuzz}.sh)
}

job_system() {
	needs arm64 kernel deb install-test
	on_host "tools_and_image arm64-6.12" < <(programs system)
}

job_fuzz() {
	needs board tools fuzz
	plan "" host host/fuzz.sh "FUZZ_SECONDS=${FUZZ_SECONDS:-60}"
}

job_fuzz-briefly() {
	FUZZ_SECONDS=5 job_fuzz
}

job_soak() {
	export RIG_TIMEOUT=${RIG_TIMEOUT:-14400}
	PROGRAMS_PER_GUEST=1 guests "$KERNEL" timed "SOAK=${SOAK:-1000000}" < <(named soak)
}

job_bench() {
	needs board "${KERNEL%%-*}"
	prepare image "$KERNEL"
	plan "image $KERNEL" bench_and_plot "$KERNEL"
	PROGRAMS_PER_GUEST=1 guests "$KERNEL" timed < <(named bench | without measure/bench-{bus,gateway})
	with_gateway "$KERNEL" <<<measure/bench-gateway
	on_host host_benches < <(programs host/bench)
}

# plan_by_name FOLDER[/PROGRAM]: a job of its own, on the board that its folder stands for
plan_by_name() {
	local name=${1#selftests/} found

	name=${name%.c}
	name=${name%/}
	if [ -d "$TESTS/$name" ]; then
		found=$(programs "$name")
	else
		found=$(programs "$(dirname "$name")" 2>/dev/null | grep -xFe "$name" -e "$name.sh" || true)
	fi

	case $found in
	"" | lib/* | rig/* | */guest/* | */fuzz/*) die "no test '$1' in selftests" ;;
	host/lint.sh | host/bindings.sh) lint <<<"$found" ;;
	host/bench/*) on_host host_benches <<<"$found" ;;
	host/*) on_host host_programs <<<"$found" ;;
	system/*) on_host "tools_and_image arm64-6.12" <<<"$found" ;;
	gateway/* | measure/bench-gateway) with_gateway "$KERNEL" <<<"$found" ;;
	pc/*) guests "amd64-${KERNEL#*-}" timed <<<"$found" ;;
	*/serial/*) guests "$KERNEL" serial <<<"$found" ;;
	*) guests "$KERNEL" "${BOARD:-timed}" <<<"$found" ;;
	esac
}
