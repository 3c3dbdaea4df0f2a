# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Clean Debian roots for the tests that leave the checkout. They need root.

# shellcheck source=selftests/rig/apt.sh
. "$RIG/apt.sh"

bootstrap() {
	local sources

	mapfile -t sources < <(sources_of "$2")
	rm -rf --one-file-system "$1"
	complaints=$(mmdebstrap --variant=apt ${3:+--include="$3"} --dpkgopt=force-unsafe-io \
		--aptopt='Acquire::Retries "3"' "$2" "$1" "${sources[@]}" 2>&1)
}

# make_root DIRECTORY SUITE [PACKAGES]
make_root() {
	local complaints

	say "Making a clean Debian root ($2)"
	retry bootstrap "$@" || give_up "make a root of Debian's $2" "$complaints"
}

# in_root DIRECTORY COMMAND...: the mounts end with the command. The root is a mount too,
# so that in_root works again inside it.
in_root() {
	# shellcheck disable=SC2016
	unshare --mount sh -ec 'mount --bind "$0" "$0"; mount -t proc proc "$0/proc"
		mount --rbind /dev "$0/dev"; exec chroot "$0" "$@"' "$1" \
		env -i PATH=/usr/sbin:/usr/bin HOME=/root DEBIAN_FRONTEND=noninteractive \
		${http_proxy:+"http_proxy=$http_proxy"} "${@:2}"
}
