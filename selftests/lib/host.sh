# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Test cases in shell that run on the host.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/../rig/lib.sh"
# shellcheck source=selftests/lib/ktap.sh
. "$TOP/selftests/lib/ktap.sh"

# The cases check exit statuses themselves.
set +e +o pipefail

# silent COMMAND...: check that COMMAND succeeds and prints nothing.
silent() {
	prints "" "$@"
	same "$err" ""
}

# boot_passes KERNEL BOARD COMMAND...: boot a guest that runs COMMAND, and check that every case in
# COMMAND's KTAP output has passed.
boot_passes() {
	RIG_TIMEOUT=${RIG_TIMEOUT:-600} "$RIG/boot.sh" "$1" "$2" rig-test "${@:3}" </dev/null >guest.log 2>&1
	"$RIG/judge.sh" guest.log >verdict || fail "$(cat verdict)"
}
