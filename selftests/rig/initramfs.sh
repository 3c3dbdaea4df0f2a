# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2153
# Copying Debian's files into a guest: from $SYSROOT to $ROOT, and from the kernel to $MODULES.

# add_with_libraries PATH: a file, and all that it links to
add_with_libraries() {
	local name directory

	[ ! -e "$ROOT/$1" ] || return 0
	install -D "$SYSROOT/$1" "$ROOT/$1"
	for name in $(readelf -d "$SYSROOT/$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'); do
		for directory in {,usr/}lib/$TRIPLET{,/systemd}; do
			[ ! -e "$SYSROOT/$directory/$name" ] || add_with_libraries "$directory/$name"
		done
	done
}

# add_stock_module NAME: a module, and all that it depends on
add_stock_module() {
	local file name depends

	file=$(find "$KERNEL_DIR/modules/" -name "${1//[-_]/[-_]}.ko*")
	name=$(basename "${file%.xz}")
	# Built in, or not in this kernel
	[ -n "$file" ] && [ ! -e "$MODULES/kernel/$name" ] || return 0
	xz -dcf "$file" >"$MODULES/kernel/$name"
	depends=$(modinfo -F depends "$file")
	for name in ${depends//,/ }; do
		add_stock_module "$name"
	done
}

# add_python DIRECTORY: Debian's Python, for the selected architecture
add_python() {
	local SYSROOT=$CACHE/python-$DEB_ARCH ROOT=$1 program

	"$RIG/fetch.sh" python "$DEB_ARCH" || return
	for program in usr/bin/python3.11 "$SYSROOT"/usr/lib/python3.11/lib-dynload/_ctypes.*; do
		add_with_libraries "${program#"$SYSROOT/"}"
	done
	cp -rn "$SYSROOT/usr/lib/python3.11" "$1/usr/lib"
	ln -s python3.11 "$1/usr/bin/python3"
}
