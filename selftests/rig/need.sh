#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# need.sh GROUP...: install what the groups need, with apt; without it, name what is missing.

# shellcheck source=selftests/rig/lib.sh
. "$(dirname "$0")/lib.sh"

# Prints PROGRAM-OR-FILE:PACKAGE pairs.
needs_of() {
	case $1 in
	make) echo make:make ;;
	board)
		echo make:make gcc:gcc dtc:device-tree-compiler cpio:cpio \
			depmod:kmod xz:xz-utils apt-get:apt dpkg-deb:dpkg \
			flock:util-linux readelf:binutils prove:perl \
			/usr/share/keyrings/debian-archive-keyring.gpg:debian-archive-keyring
		;;
	arm64 | armhf | amd64)
		select_arch "$1"
		if [ "$1" = "$(dpkg --print-architecture 2>/dev/null)" ]; then
			echo "$TRIPLET-gcc:gcc"
		else
			echo "$TRIPLET-gcc:gcc-${TRIPLET/_/-}"
		fi
		case $1 in
		amd64) echo qemu-system-x86_64:qemu-system-x86 iasl:acpica-tools ;;
		armhf) echo qemu-system-arm:qemu-system-arm qemu-arm:qemu-user ;;
		*) echo qemu-system-aarch64:qemu-system-arm ;;
		esac
		;;
	kernel)
		echo flex:flex bison:bison bc:bc /usr/include/stdio.h:libc6-dev
		;;
	# Its kernel-doc is written in Python.
	newest) echo python3:python3 ;;
	python-lint) echo flake8:flake8 mypy:mypy ;;
	pkg-config) echo pkg-config:pkgconf ;;
	plot) echo gnuplot:gnuplot-nox xmllint:libxml2-utils ;;
	tools)
		echo gcc:gcc /usr/include/stdio.h:libc6-dev \
			/usr/include/iio.h:libiio-dev
		;;
	sikod)
		echo /usr/include/modbus/modbus.h:libmodbus-dev /usr/include/mosquitto.h:libmosquitto-dev \
			/usr/include/microhttpd.h:libmicrohttpd-dev
		;;
	browser)
		echo chromium:chromium chromedriver:chromium-driver mbpoll:mbpoll curl:curl jq:jq \
			python3:python3 /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf:fonts-dejavu-core \
			eslint:eslint tsc:node-typescript
		;;
	lint)
		echo sparse:sparse shellcheck:shellcheck yamllint:yamllint \
			cpp:cpp git:git groff:groff-base
		;;
	fuzz)
		echo clang:clang /usr/share/doc/libclang-rt-dev:libclang-rt-dev
		;;
	deb)
		echo dpkg-buildpackage:dpkg-dev dh:debhelper dh_dkms:dh-dkms \
			dh_python3:dh-python /usr/share/build-essential:build-essential git:git \
			dtc:device-tree-compiler
		;;
	dkms) echo dkms:dkms mount:mount unshare:util-linux ;;
	pi) echo debugfs:e2fsprogs /usr/include/libfdt.h:libfdt-dev ;;
	clean-root)
		echo mmdebstrap:mmdebstrap mount:mount unshare:util-linux git:git
		;;
	install-test)
		needs_of clean-root
		echo lintian:lintian
		;;
	*) die "unknown group '$1'" ;;
	esac
}

missing=()
packages=()
for group; do
	needs=$(needs_of "$group")
	for need in $needs; do
		if ! command -v "${need%:*}" >/dev/null && [ ! -e "${need%:*}" ]; then
			missing+=("${need%:*}")
			packages+=("${need#*:}")
		fi
	done
done
[ ${#missing[@]} -gt 0 ] || exit 0

command -v apt-get >/dev/null ||
	die "missing: ${missing[*]}"$'\n'"Debian has them in: ${packages[*]}"

as_root=()
if [ "$(id -u)" != 0 ]; then
	command -v sudo >/dev/null || die "as root, run: apt-get install ${packages[*]}"
	as_root=(sudo)
fi

install_packages() {
	# One unreachable third-party source must not stop the install.
	"${as_root[@]}" apt-get -q update || true
	"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get -q install -y --no-install-recommends "${packages[@]}"
}

# Two tests may each want something.
lock apt
say "Installing ${packages[*]}"
retry install_packages >&2 || give_up "install ${packages[*]}"
