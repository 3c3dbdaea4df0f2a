# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# The part of fetch.sh that gets one of Debian's kernels, with all that builds modules for it.
#
# During a kernel update the packages of a release arrive hours apart, and the meta-packages may
# name a release that has already left. So the rig looks for a whole release itself.

# select_series: set SUITE, and the pattern of the selected kernel's release names.
select_series() {
	case ${KERNEL#*-} in
	6.1) SERIES='6\.1\.0-[0-9]+' ;;
	6.12) SERIES='6\.12\.[^-]+' ;;
	rt) SERIES='6\.12\.[^-]+' FLAVOUR=rt-$FLAVOUR ;;
	newest) SERIES='[0-9.]+\+[^-]+' SUITE=trixie-backports ;;
	*) die "unknown kernel version '${KERNEL#*-}': use 6.1, 6.12, rt or newest" ;;
	esac
}

# The releases that have headers, newest first
releases() {
	names_in_lists "$DEB_ARCH" linux-headers- |
		sed -En "s/^linux-headers-($SERIES)-$FLAVOUR\$/\1/p" | sort -rV | sed "s/\$/-$FLAVOUR/"
}

# build_packages RELEASE: the headers, the build scripts and what those need
build_packages() {
	local headers=linux-headers-$1:$DEB_ARCH scripts compiler

	scripts=$(dependencies "$headers" 'linux-kbuild-.*')
	echo "$headers" "$scripts:$HOST_ARCH"
	dependencies "$headers" 'linux-(headers|base)-[0-9].*' | sed "s/\$/:$DEB_ARCH/"
	[ "$DEB_ARCH" != armhf ] || echo "$scripts:armhf" libc6:armhf
	[ "$SUITE" != bookworm ] || return 0

	# A kernel of a later Debian needs that Debian's compiler.
	compiler=$(dependencies "$headers" 'gcc-[0-9].*' | grep -o '^gcc-[0-9]*')-${TRIPLET/_/-}
	with_dependencies "$HOST_ARCH" '^(lib|zlib|gcc|cpp|binutils)' "$scripts" "$compiler"
}

# image_packages RELEASE IMAGE: later kernels come in several packages.
image_packages() {
	{
		echo "$2"
		dependencies "$2:$DEB_ARCH" 'linux-[a-z]+-[0-9].*'
		[[ $2 != linux-binary-* ]] || echo "linux-modules-$1"
	} | sed "s/\$/:$DEB_ARCH/"
}

# shellcheck disable=SC2086
download_kernel() {
	local release image for_building for_booting

	refresh_lists "$DEB_ARCH" "$HOST_ARCH" || return
	for release in $(releases); do
		for_building=$(build_packages "$release") || continue
		all_listed $for_building || continue
		for image in linux-image-$release{,-unsigned} linux-binary-unsigned-$release; do
			is_listed "$image:$DEB_ARCH" || continue
			for_booting=$(image_packages "$release" $image)
			all_listed $for_booting || continue
			download "$DOWNLOADS" $for_booting $for_building && return
			# Settle for another image or release only if new lists do not help.
			[ "$TRY" != 1 ] || return 1
		done
		echo "linux-image-$release cannot be had with its headers, signed or unsigned" >&2
	done
	echo "no release has its image, linux-headers and linux-kbuild all in the archive" >&2
	return 1
}

unpack_kernel() {
	local root=$KERNEL_DIR/root armhf=$KERNEL_DIR/target headers release modpost

	[ "$DEB_ARCH" != armhf ] || unpack "$armhf" "$DOWNLOADS"/{linux-kbuild-,libc6_}*_armhf.deb
	unpack "$root" "$DOWNLOADS"/*.deb
	headers=$(echo "$root"/usr/src/linux-headers-*-"$FLAVOUR")
	release=${headers##*/linux-headers-}

	if [ "$DEB_ARCH" = armhf ]; then
		# Debian's modpost lays out 32-bit device tables with its host's pointer size.
		modpost=$(cd "$armhf" && echo usr/lib/linux-kbuild-*)/scripts/mod/modpost.real-lsb-32
		printf '#!/bin/sh\nexec qemu-arm -L "%s" "%s" "$@"\n' "$armhf" "$armhf/$modpost" \
			>"$root/$modpost"
	fi
	if [ "$SUITE" = bookworm ]; then
		# The host's compiler is that of Debian 12, or a later one.
		sed -i 's/gcc-[0-9]*/gcc/' "$headers/.kernelvariables"
	else
		use_own_libraries "$root"
		ln -s root/usr/bin "$KERNEL_DIR/toolchain"
	fi
	sed -i "s|\([ =]\)/usr/src/|\1$root/usr/src/|" "$headers/Makefile"
	[ -d "$root/lib" ] || ln -s usr/lib "$root/lib"
	ln -sr "$headers" "$KERNEL_DIR/build"
	ln -sr "$(find "$root" -type f -name 'vmlinuz*')" "$KERNEL_DIR/image"
	ln -s "root/lib/modules/$release" "$KERNEL_DIR/modules"
	echo "$release" >"$KERNEL_DIR/release"
}
