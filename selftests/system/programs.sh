#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Programs in C and Python on the library's Debian packages, which are cross-built for a guest.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"
# shellcheck source=selftests/rig/initramfs.sh
. "$RIG/initramfs.sh"

"$RIG/need.sh" deb pkg-config python-lint || exit

# unpack_packages DIRECTORY
unpack_packages() {
	local package

	# The host has no arm64 packages to name as dependencies. packages.sh tests those.
	mkdir bin
	ln -s /bin/true bin/dh_shlibdeps
	PATH=$PWD/bin:$PATH DEB_CFLAGS_APPEND=${GUEST_CFLAGS[*]} DEB_LDFLAGS_APPEND=${GUEST_LDFLAGS[*]} \
		run 0 "$TOP/tools/packaging/build-deb.sh" packages --host-arch "$DEB_ARCH" --no-check-builddeps
	for package in libsiko1 libsiko-dev python3-siko; do
		run 0 dpkg-deb -x packages/"$package"_*.deb "$1"
	done
}

# build_examples DIRECTORY: build the examples installed there, into DIRECTORY/usr/local/bin.
build_examples() {
	local name

	PKG_CONFIG_SYSROOT_DIR=$1 PKG_CONFIG_LIBDIR=$1/usr/lib/$TRIPLET/pkgconfig \
		run 0 pkg-config --cflags --libs siko
	read -ra flags <<<"$out"
	mkdir -p "$1/usr/local/bin"
	for name in read stream wait-for-limit calibrate; do
		silent guest_cc -Wall -Wextra "$1/usr/share/doc/libsiko-dev/examples/$name.c" \
			"${flags[@]}" -o "$1/usr/local/bin/$name"
	done
}

test_the_python_code_passes_flake8_and_mypy() {
	local files=("$TOP"/tools/python/siko "$TOP"/Documentation/examples/*.py "$HERE"/guest/*.py)

	silent flake8 "${files[@]}"
	run 0 mypy --strict --python-version 3.9 "${files[@]}"
}

test_the_header_compiles_as_c99_and_links_from_cplusplus() {
	local strict=(-pedantic-errors -Wall -Wextra -I"$TOP/tools/lib")

	printf '#include <siko.h>\nint main(void) { siko_context_free(siko_context_new(0)); }\n' >user.c
	silent gcc -std=c99 "${strict[@]}" user.c "$BUILD/tools/libsiko.so"
	silent g++ -std=c++11 "${strict[@]}" user.c "$BUILD/tools/libsiko.so"
}

test_the_examples_and_the_module_run_in_a_guest() {
	select_kernel arm64-6.12
	unpack_packages "$PWD/root"
	build_examples "$PWD/root"
	run 0 add_python "$PWD/root"
	install -D -t root/selftests/system/guest "$HERE"/guest/{examples.sh,python-module.py}

	# Without the image's own copy of the library, only the package's can be used.
	RIG_EXTRA=$PWD/root boot_passes arm64-6.12 timed \
		sh -c 'rm /usr/lib/libsiko.so* && /selftests/run_kselftest.sh system/guest'
}

run_cases
