#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the tools need of libiio.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

test_only_the_code_for_remote_boards_calls_it() {
	local callers

	callers=$(cd "$TOP/tools" && grep -rlE --include='*.[ch]' '[<"/]iio\.h|\biio_[a-z_]+\(')
	same "$(LC_ALL=C sort <<<"$callers" | xargs)" \
		"lib/axis/remote.c lib/stream/pump.c lib/stream/pump.h lib/stream/remote-feed.c"
}

test_the_headers_of_1_0_stop_the_build_with_one_line() {
	echo 'struct iio_channels_mask;' >iio.h
	run 2 make -s -C "$TOP/tools" O="$PWD/out" CPPFLAGS="-I$PWD" "$PWD/out/sikoctl"
	same "$(grep -v '^make' <<<"$err")" \
		"sikoctl needs the headers of libiio 0.x, and these are of 1.0 or later"

	# Move the header to where libiio 1.0 installs it, with no older header beside it.
	mkdir iio
	mv iio.h iio
	refuses 2 "needs the headers of libiio 0.x" make -s -C "$TOP/tools" O="$PWD/out" \
		CPPFLAGS="-nostdinc -I$PWD" "$PWD/out/sikoctl"
}

run_cases
