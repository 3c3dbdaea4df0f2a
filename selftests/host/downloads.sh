#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The rig's downloads, from an archive that is being updated, has lost a file or is out of reach.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"
# shellcheck source=selftests/lib/archive.sh
. "$TOP/selftests/lib/archive.sh"

OLD=6.12.99+deb12
NEW=6.12.122+deb12

# gets KERNEL RELEASE IMAGE-PACKAGE: fetch KERNEL, and check that its image, modules, headers and
# scripts all belong to RELEASE.
gets() {
	local directory=cache/kernel-$1 version=${2%-arm64}

	run 0 "$RIG/fetch.sh" kernel "$1"
	same "$(<"$directory/release")" "$2"
	same "$(<"$directory/image")" "$3"
	same "$(<"$directory/build/Makefile")" "linux-headers-$2"
	run 0 ls "$directory/modules/modules.order"
	same "$(cat "$directory"/root/usr/lib/linux-kbuild-*/Makefile)" "linux-kbuild-${version%-rt}"
}

two_releases() {
	new_machine
	kernel $OLD
	kernel $NEW
	publish
}

# killed_at PROGRAM WORD KERNEL: fetch KERNEL, and kill the download when it calls PROGRAM with
# WORD. The download gets no chance to tidy up.
killed_at() {
	once_before "$1" "$2" 'kill -KILL 0'
	{ setsid -w "$RIG/fetch.sh" kernel "$3"; } &>/dev/null && fail "the download was not killed"
	run 1 test -e "bin/$1"
}

test_each_kernel_gets_the_newest_release_of_its_series() {
	two_releases
	kernel 6.1.0-9
	kernel 6.1.0-59
	kernel $OLD rt-arm64
	kernel 6.12.130+deb12 arm64-16k
	split_kernel 7.3.4+deb13
	split_kernel 7.3.10+deb13
	publish
	gets arm64-6.1 6.1.0-59-arm64 linux-image-6.1.0-59-arm64
	gets arm64-6.12 $NEW-arm64 linux-image-$NEW-arm64
	gets arm64-rt $OLD-rt-arm64 linux-image-$OLD-rt-arm64
	gets arm64-newest 7.3.10+deb13-arm64 linux-binary-7.3.10+deb13-arm64
	run 0 ls cache/kernel-arm64-newest/toolchain/aarch64-linux-gnu-gcc-14
}

# The meta-package names a signed image whose headers have left. The next release is not signed yet.
test_a_half_updated_archive() {
	new_machine
	package linux-image-6.12-arm64 arm64 linux-image-6.12.121+deb12-arm64
	image 6.12.121+deb12-arm64
	headers $NEW arm64
	image $NEW-arm64 -unsigned
	publish
	gets arm64-6.12 $NEW-arm64 linux-image-$NEW-arm64-unsigned
}

test_a_split_kernel_that_is_not_signed_yet() {
	new_machine
	split_kernel 7.3.8+deb13
	withdraw 'linux-image-*'
	withdraw linux-binary-7.3.8+deb13-arm64
	publish
	gets arm64-newest 7.3.8+deb13-arm64 linux-binary-unsigned-7.3.8+deb13-arm64
}

test_a_release_that_lacks_any_part_is_passed_over() {
	local part

	two_releases
	cp -r archive whole
	for part in "linux-image-$NEW-*" linux-headers-$NEW-{arm64,common} linux-kbuild-$NEW; do
		rm -rf archive cache
		cp -r whole archive
		withdraw "$part"
		publish
		gets arm64-6.12 $OLD-arm64 linux-image-$OLD-arm64
	done
}

test_a_listed_image_that_has_vanished() {
	two_releases
	withdraw linux-image-$NEW-arm64
	gets arm64-6.12 $NEW-arm64 linux-image-$NEW-arm64-unsigned
}

test_listed_headers_that_have_vanished() {
	two_releases
	withdraw linux-headers-$NEW-common
	gets arm64-6.12 $OLD-arm64 linux-image-$OLD-arm64
}

test_a_release_that_is_replaced_during_the_download() {
	two_releases
	cp -r archive before
	withdraw "*-$NEW*"
	kernel 6.12.123+deb12
	publish
	mv archive after
	mv before archive
	once_before apt-get download 'rm -r archive && mv after archive'
	gets arm64-6.12 6.12.123+deb12-arm64 linux-image-6.12.123+deb12-arm64
}

test_a_library_that_was_replaced_since_the_last_download() {
	two_releases
	package systemd arm64 "libsystemd-shared, mount" lib/systemd/systemd
	package udev arm64 ""
	package mount arm64 "" bin/mount
	package libsystemd-shared arm64 "" lib/old
	publish
	run 0 "$RIG/fetch.sh" kernel arm64-6.12
	withdraw libsystemd-shared
	VERSION=2 package libsystemd-shared arm64 "" lib/new
	publish
	run 0 "$RIG/fetch.sh" systemd arm64
	same "$(cd cache/systemd-arm64 && find . -type f | sort | xargs)" \
		"./.complete ./lib/new ./lib/systemd/systemd"
}

test_a_guest_is_not_left_without_a_library() {
	new_machine
	package systemd arm64 libsystemd-shared
	package udev arm64 ""
	publish
	refuses 1 "Depends: libsystemd-shared" "$RIG/fetch.sh" systemd arm64
	run 1 test -e cache/systemd-arm64/.complete
}

test_the_next_run_repairs_an_interrupted_download() {
	local moment

	two_releases
	for moment in "apt-get update" "apt-get download" "dpkg-deb -x" "ln -sr"; do
		rm -rf cache
		# shellcheck disable=SC2086
		killed_at $moment arm64-6.12
		gets arm64-6.12 $NEW-arm64 linux-image-$NEW-arm64
		run 1 test -e cache/kernel-arm64-6.12.downloads
	done
}

test_damaged_lists_are_replaced() {
	two_releases
	killed_at apt-get download arm64-6.12
	truncate -s 0 cache/apt-*/lists/*Packages*
	gets arm64-6.12 $NEW-arm64 linux-image-$NEW-arm64
}

test_a_full_cache_needs_no_archive() {
	two_releases
	run 0 "$RIG/fetch.sh" kernel arm64-6.12
	touch -d '1 year ago' cache/kernel-arm64-6.12/.complete
	rm -r archive
	silent "$RIG/fetch.sh" kernel arm64-6.12
	gets arm64-6.12 $NEW-arm64 linux-image-$NEW-arm64
}

test_the_newest_kernel_stays_until_its_refresh_succeeds() {
	local stamp=cache/kernel-arm64-newest/.complete
	local old=(arm64-newest 7.3.4+deb13-arm64 linux-binary-7.3.4+deb13-arm64)

	new_machine
	split_kernel 7.3.4+deb13
	publish
	gets "${old[@]}"
	split_kernel 7.3.8+deb13
	publish
	gets "${old[@]}"

	touch -d '8 days ago' $stamp
	killed_at apt-get download arm64-newest
	mv archive away
	run 0 "$RIG/fetch.sh" kernel arm64-newest
	has "$err" "Keeping Linux 7.3.4+deb13-arm64"
	silent "$RIG/fetch.sh" kernel arm64-newest
	gets "${old[@]}"

	mv away archive
	touch -r $stamp -d '25 hours ago' $stamp
	gets arm64-newest 7.3.8+deb13-arm64 linux-binary-7.3.8+deb13-arm64
}

test_one_message_names_what_is_missing() {
	new_machine
	kernel $NEW
	withdraw linux-kbuild-$NEW
	publish
	run 1 "$RIG/fetch.sh" kernel arm64-6.12
	same "$(grep ^error <<<"$err")" "error: cannot download kernel arm64-6.12 from Debian's bookworm:"
	same "$(grep kbuild-6 <<<"$err")" "the archive has no linux-kbuild-$NEW for $HOST_ARCH"
	has "$err" "try again in an hour"
}

test_one_message_names_the_archive_that_is_out_of_reach() {
	new_machine
	rm -r archive
	refuses 1 "$PWD/archive" "$RIG/fetch.sh" source
	same "$(grep -c ^error <<<"$err")" 1
	has "$err" "Check the network"
}

# No test may install on the host. So this apt-get only logs its calls, and fails FAILURES times.
test_an_install_is_tried_again_with_new_lists() {
	new_machine
	cat >bin/apt-get <<-'END'
		#!/bin/sh
		echo "$2" >>calls
		[ "$2" != install ] || [ "$(grep -c install calls)" -gt "$FAILURES" ]
	END
	printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
	chmod +x bin/{apt-get,sudo}
	cp -r "$RIG" .
	sed -i 's/make:make ;;/absent-program:its-package ;;/' rig/need.sh

	FAILURES=1 run 0 rig/need.sh make
	same "$(xargs <calls)" "update install update install"
	FAILURES=9 refuses 1 "cannot install its-package" rig/need.sh make
}

run_cases
