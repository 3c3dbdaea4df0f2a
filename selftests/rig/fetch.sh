#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# fetch.sh kernel KERNEL | {sysroot,systemd,python,clients,sanitizers} ARCH | dt-schema | source
# Unpack Debian packages into the cache, leaving the host's dpkg alone.
#
# Each kind has a download_* function, which may be tried again, and an unpack_* function.
# The cache is not touched until all files are there, and its stamp is written last.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/rig/apt.sh
. "$RIG/apt.sh"
# shellcheck source=selftests/rig/fetch-kernel.sh
. "$RIG/fetch-kernel.sh"

SUITE=bookworm
SYSROOT_PACKAGES=(busybox libc6-dev libiio-dev libiio-utils iiod util-linux
	device-tree-compiler udev libmodbus-dev libmosquitto-dev libmicrohttpd-dev)
SYSTEMD_PACKAGES=(systemd udev)
PYTHON_PACKAGES=(python3.11-minimal libpython3.11-stdlib)
CLIENT_PACKAGES=(mbpoll mosquitto mosquitto-clients curl jq openssl)

# download_with_dependencies ARCH PATTERN NAME...
download_with_dependencies() {
	local packages

	refresh_lists "$1" && packages=$(with_dependencies "$@") || return
	# shellcheck disable=SC2086
	download "$DOWNLOADS" $packages
}

# Of the dependencies, only the libraries are of use in a guest.
download_user_space() {
	download_with_dependencies "$DEB_ARCH" '^(lib|zlib|linux-libc)' "${wanted[@]}"
}

unpack_user_space() {
	local link

	unpack "$target" "$DOWNLOADS"/*.deb
	find "$target" -type l -lname '/*' | while read -r link; do
		ln -sfnr "$target$(readlink "$link")" "$link"
	done
}

download_source() {
	refresh_lists "$HOST_ARCH" && download "$DOWNLOADS" "linux-source-6.12:$HOST_ARCH"
}

unpack_source() {
	unpack "$LINUX_SOURCE/deb" "$DOWNLOADS"/*.deb
	tar -C "$LINUX_SOURCE" --strip-components=1 -I 'xz -T0' \
		--exclude='*/drivers/gpu/drm/amd/include' \
		-xf "$LINUX_SOURCE/deb/usr/src/linux-source-6.12.tar.xz"
	rm -r "$LINUX_SOURCE/deb"
}

# Debian 13 has no dt-schema, so every host gets Debian 12's, with its Python.
download_dt_schema() {
	download_with_dependencies "$HOST_ARCH" '^(lib|zlib|python|dt-)' dt-schema
}

unpack_dt_schema() {
	local program

	unpack "$target" "$DOWNLOADS"/*.deb
	use_own_libraries "$target"
	mkdir "$target/programs"
	for program in "$target"/usr/bin/dt-*; do
		printf '#!/bin/sh\nPYTHONHOME="%s" PYTHONPATH= exec "%s" -s "%s" "$@"\n' \
			"$target/usr" "$target/usr/bin/python3" "$program" >"$target/programs/${program##*/}"
	done
	chmod +x "$target"/programs/*
}

# The stamp lists the packages that were asked for.
is_complete() {
	local package

	[ -e "$target/.complete" ] || return
	for package in "${wanted[@]}"; do
		grep -qxF "$package" "$target/.complete" || return
	done
}

is_current() {
	is_complete && [[ $target != *-newest || -n $(find "$target/.complete" -mtime -7) ]]
}

# Only the last try's complaints are kept.
try_download() {
	complaints=$(lock "apt-$SUITE" && "download_$what" 2>&1)
}

wanted=()
case ${1:-} in
kernel)
	select_kernel "$2"
	select_series
	what=kernel target=$KERNEL_DIR
	;;
sysroot) select_arch "$2" && what=user_space target=$SYSROOT wanted=("${SYSROOT_PACKAGES[@]}") ;;
systemd)
	select_arch "$2"
	what=user_space target=$CACHE/systemd-$2 wanted=("${SYSTEMD_PACKAGES[@]}")
	;;
python)
	select_arch "$2"
	what=user_space target=$CACHE/python-$2 wanted=("${PYTHON_PACKAGES[@]}")
	;;
clients)
	select_arch "$2"
	what=user_space target=$CACHE/clients-$2 wanted=("${CLIENT_PACKAGES[@]}")
	;;
sanitizers)
	select_arch "$2"
	what=user_space target=$CACHE/sanitizers-$2 wanted=(libasan8 libubsan1)
	# There is no TSan for 32 bits.
	[ "$2" = armhf ] || wanted+=(libtsan2)
	;;
dt-schema) what=dt_schema target=$CACHE/dt-schema ;;
source) what=source target=$LINUX_SOURCE ;;
*) die "usage: fetch.sh kernel KERNEL | {sysroot,systemd,python,clients,sanitizers} ARCH | dt-schema | source" ;;
esac

! is_current || exit 0
lock "fetch-${target##*/}"
! is_current || exit 0

say "Downloading and unpacking: $*"
HOST_ARCH=$(dpkg --print-architecture)
DOWNLOADS=$target.downloads
trap 'rm -rf "$DOWNLOADS"' EXIT
if retry try_download; then
	rm -f "$target/.complete"
	rm -rf "$target"
	"unpack_$what"
	printf '%s\n' "${wanted[@]}" >"$target/.complete"
elif is_complete; then
	say "Keeping Linux $(<"$target/release") for another day, as its refresh failed:"$'\n'"$complaints"
	touch -d '6 days ago' "$target/.complete"
else
	give_up "download $* from Debian's $SUITE" "$complaints"
fi
