# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# An apt of the rig's own, so that the guests are the same on every host. It only downloads.

KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg

# mirror LABEL DIRECTORY: the host's own mirror of that Debian archive, if it has one
mirror() {
	local uri

	# shellcheck disable=SC2016
	uri=$(apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed -n 1p)
	echo "${uri:-http://deb.debian.org/$2}"
}

# sources_of SUITE: its lines for a sources.list
sources_of() {
	local line="deb [signed-by=$KEYRING] %s %s main\n" release=${1%-backports} main

	main=$(mirror Debian debian)
	# shellcheck disable=SC2059
	printf "$line" "$main" "$release" \
		"$(mirror Debian-Security debian-security)" "$release-security"
	# shellcheck disable=SC2059
	[ "$1" = "$release" ] || printf "$line" "$main" "$1"
}

# private_apt ARCH get|cache ARGUMENT...: for $SUITE
private_apt() {
	local state=$CACHE/apt-$SUITE-$1

	"apt-$2" -o Dir::State::Lists="$state/lists" -o Dir::State::status="$state/status" \
		-o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts="$state/none" \
		-o Dir::Etc::Preferences="$state/preferences" \
		-o Dir::Etc::PreferencesParts="$state/none" -o APT::Default-Release= \
		-o Dir::Cache="$state" -o Dir::Cache::pkgcache=pkgcache.bin \
		-o APT::Architecture="$1" -o APT::Architectures="$1" \
		-o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=1 \
		-o Acquire::Languages=none -o Acquire::Retries=3 "${@:3}"
}

# refresh_lists ARCH...: old lists name files that the archive has dropped.
refresh_lists() {
	local arch state

	for arch; do
		state=$CACHE/apt-$SUITE-$arch
		# Bad lists may have failed the last try, and apt would keep lists that seem current.
		[ "$TRY" = 1 ] || rm -rf "$state"
		mkdir -p "$state"/{lists/partial,archives/partial,none}
		: >"$state/status"
		sources_of "$SUITE" >"$state/sources.list"
		printf 'Package: *\nPin: release n=*-backports\nPin-Priority: 500\n' >"$state/preferences"
		private_apt "$arch" get -qq --error-on=any update || return
	done
}

# The functions below name a package as NAME:ARCH.

# names_in_lists ARCH PREFIX
names_in_lists() {
	private_apt "$1" cache pkgnames "$2"
}

is_listed() {
	names_in_lists "${1#*:}" "${1%:*}" | grep -xF "${1%:*}" >/dev/null
}

# all_listed PACKAGE...: succeed if the lists have them all, or else name one that is missing.
all_listed() {
	local package status=0

	for package; do
		is_listed "$package" && continue
		echo "the archive has no ${package%:*} for ${package#*:}" >&2
		status=1
	done
	return $status
}

# dependencies PACKAGE PATTERN: the bare names that match, whether or not the archive has them
dependencies() {
	private_apt "${1#*:}" cache depends "${1%:*}" | tr -d '<>' |
		sed -En "s/^ *(Pre)?Depends: ($2)\$/\2/p"
}

# with_dependencies ARCH PATTERN NAME...: those packages, and whatever they need that matches
with_dependencies() {
	private_apt "$1" get -q -s --no-install-recommends install "${@:3}" |
		awk -v arch="$1" -v pattern="$2" -v named=" ${*:3} " '
			$1 == "Inst" && ($2 ~ pattern || index(named, " " $2 " ")) { print $2 ":" arch }
			/ Depends: / { print >"/dev/stderr" }'
}

# download DIRECTORY PACKAGE...: afterwards the directory holds these files and no others.
download() (
	rm -rf "$1" && mkdir -p "$1" && cd "$1" || exit
	shift
	for arch in $(printf '%s\n' "${@#*:}" | sort -u); do
		mapfile -t names < <(printf '%s\n' "$@" | sed -n "s/:$arch\$//p")
		private_apt "$arch" get -qq download "${names[@]}" || exit
	done
)

# unpack DIRECTORY FILE...: unpack the packages, and delete their files.
unpack() {
	mkdir -p "$1"
	printf '%s\0' "${@:2}" | xargs -0 -P "$JOBS" -I{} dpkg-deb -x {} "$1"
	rm "${@:2}"
}

# use_own_libraries ROOT: have the programs unpacked there run with the C library beside them.
use_own_libraries() {
	local loader libraries program

	# A cross compiler brings its target's loader too, in TRIPLET/lib.
	loader=$(find "$1" -type f -regex '.*/lib/[^/]*-linux-gnu[^/]*/ld-linux[^/]*')
	libraries=${loader%/*}:$1/usr/lib/$(basename "${loader%/*}")
	find "$1/usr" -type f -perm -100 ! -name '*.so*' | while read -r program; do
		[[ $(readelf -l "$program" 2>/dev/null) == *interpreter* ]] || continue
		mv "$program" "$program.elf"
		# shellcheck disable=SC2016
		printf '#!/bin/sh\nexec "%s" --library-path "%s" --argv0 "$0" "%s.elf" "$@"\n' \
			"$loader" "$libraries" "$program" >"$program"
		chmod +x "$program"
	done
}
