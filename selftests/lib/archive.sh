# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For tests of the rig's downloads: a small Debian archive of dummy packages in ./archive, and an
# apt configuration that knows no other archive. The packages have the same names, dependencies and
# paths as Debian's.

HOST_ARCH=$(dpkg --print-architecture)

# new_machine: start with an archive that has no kernel, and an empty cache. Programs in ./bin take
# the place of the real programs.
new_machine() {
	mkdir -p archive/pool bin etc/{apt.conf.d,preferences.d} state/lists/partial
	export SIKO_CACHE=$PWD/cache APT_CONFIG=$PWD/apt.conf PATH=$PWD/bin:$PATH
	cat >apt.conf <<-END
		Dir::Etc "$PWD/etc";
		Dir::State "$PWD/state";
		Dir::State::status "/dev/null";
		Dir::Cache "$PWD/state";
		Dir::Bin::Methods::http "/bin/false";
		APT::Sandbox::User "$(id -un)";
		Acquire::AllowInsecureRepositories "true";
		APT::Get::AllowUnauthenticated "true";
	END
	printf "deb copy:$PWD/archive %s main\n" bookworm bookworm-security >etc/sources.list
	# Skip the pause between two tries of a download.
	ln -s /bin/true bin/sleep
	package kmod all ""
	publish
	run 0 apt-get update
}

# package NAME ARCH DEPENDS [PATH]...: add a package. Each PATH is a file that holds NAME.
package() {
	local path

	mkdir -p dummy/DEBIAN
	chmod 755 dummy/DEBIAN
	printf '%s\n' "Package: $1" "Architecture: $2" "Version: ${VERSION:-1}" ${3:+"Depends: $3"} \
		"Maintainer: siko-linux" "Description: dummy" >dummy/DEBIAN/control
	for path in "${@:4}"; do
		install -D -m 644 /dev/stdin "dummy/$path" <<<"$1"
	done
	path=pool/$1_${VERSION:-1}_$2.deb
	dpkg-deb -Znone --root-owner-group -b dummy "archive/$path" >/dev/null
	{
		cat dummy/DEBIAN/control
		printf 'Filename: %s\nSize: %s\nSHA256: %.64s\n\n' "$path" \
			"$(stat -c %s "archive/$path")" "$(sha256sum "archive/$path")"
	} >"archive/$path.entry"
	rm -r dummy
}

# withdraw PATTERN: remove those packages. The lists still name them until the next "publish".
withdraw() {
	# shellcheck disable=SC2086
	rm archive/pool/$1_* || fail "no package $1"
}

# publish: write the package lists. Every suite lists all the packages.
publish() {
	local suite label arch list sums=()

	for arch in $(printf '%s\n' arm64 "$HOST_ARCH" | uniq); do
		list=main/binary-$arch/Packages
		mkdir -p "archive/${list%/*}"
		find archive/pool -regex ".*_\($arch\|all\).deb.entry" -exec cat {} + >"archive/$list"
		sums+=(" $(sha256sum <"archive/$list" | head -c 64) $(stat -c %s "archive/$list") $list")
	done
	for suite in {bookworm,trixie}{,-security} trixie-backports; do
		label=Debian
		[[ $suite != *-security ]] || label=Debian-Security
		mkdir -p "archive/dists/$suite"
		ln -sf ../../main "archive/dists/$suite"
		printf '%s\n' "Label: $label" "Codename: $suite" "Date: $(date -Ru)" SHA256: "${sums[@]}" \
			>"archive/dists/$suite/Release"
	done
}

# headers VERSION FLAVOUR [DEPENDS]: add a kernel's headers and build scripts.
headers() {
	local directory=usr/src/linux-headers-$1-$2

	package "linux-headers-$1-$2" arm64 "linux-headers-$1-common, linux-kbuild-$1${3:+, $3}" \
		"$directory"/{Makefile,.kernelvariables}
	package "linux-headers-$1-common" all "" "usr/src/linux-headers-$1-common/Makefile"
	package "linux-kbuild-$1" "$HOST_ARCH" "" "usr/lib/linux-kbuild-$1/Makefile"
}

# image RELEASE [-unsigned]: add a kernel image.
image() {
	package "linux-image-$1${2:-}" arm64 kmod "boot/vmlinuz-$1" "lib/modules/$1/modules.order"
}

# kernel VERSION [FLAVOUR]: a whole release, packed as in Debian 12
kernel() {
	headers "$1" "${2:-arm64}"
	image "$1-${2:-arm64}"
	image "$1-${2:-arm64}" -unsigned
}

# split_kernel VERSION: a whole release, packed as in Debian 13's backports
split_kernel() {
	local release=$1-arm64 name

	headers "$1" arm64 "gcc-14-for-host, linux-base-$release"
	package "linux-base-$release" arm64 "" "usr/lib/modules/$release/config"
	package "linux-modules-$release" arm64 "linux-base-$release" "usr/lib/modules/$release/modules.order"
	for name in linux-binary{,-unsigned}-$release; do
		package "$name" arm64 "linux-base-$release" "usr/lib/modules/$release/vmlinuz"
	done
	package "linux-image-$release" arm64 "linux-binary-$release, linux-modules-$release"
	package gcc-14-aarch64-linux-gnu "$HOST_ARCH" libc6 usr/bin/aarch64-linux-gnu-gcc-14
	package libc6 "$HOST_ARCH" "" usr/lib/any-linux-gnu/ld-linux.so
}

# once_before PROGRAM WORD SCRIPT: run SCRIPT once, in this directory, just before the next call of
# PROGRAM that has WORD among its arguments.
once_before() {
	echo "$3" >once
	cat >"bin/$1" <<-END
		#!/bin/bash
		if [[ " \$* " == *" $2 "* ]] && rm "$PWD/bin/$1" 2>/dev/null; then
			(cd "$PWD" && . ./once)
		fi
		exec $(PATH=${PATH#*:} command -v "$1") "\$@"
	END
	chmod +x "bin/$1"
}
