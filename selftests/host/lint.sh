#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Style and static checks.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

"$RIG/need.sh" board lint && "$RIG/fetch.sh" source || exit

# What checkpatch advises for the kernel, and user space does not have
USER_SPACE=PREFER_DEFINED_ATTRIBUTE_MACRO,NEW_TYPEDEFS,VOLATILE,CAMELCASE,PREFER_KERNEL_TYPES
# Macros that declare a case or fill a table are no expressions.
USER_SPACE+=,MACRO_ARG_REUSE,COMPLEX_MACRO

# sources PATTERN...: the project's files, whether or not git knows them yet
sources() {
	git -C "$TOP" ls-files --cached --others --exclude-standard -- "$@" | sed "s|^|$TOP/|"
}

checkpatch() {
	# Its SPDX check needs the kernel's git tree; test_every_file_has_its_licence stands in.
	silent xargs -P "$JOBS" -n 16 "$LINUX_SOURCE/scripts/checkpatch.pl" --no-tree --strict \
		--quiet --terse --no-summary --show-types --file "$@"
}

test_checkpatch_on_the_drivers() {
	sources drivers Kbuild 'dt-bindings/*.yaml' >list
	checkpatch <list
}

test_checkpatch_on_tools_and_tests() {
	sources '*.[ch]' ':!drivers' >list
	checkpatch --ignore "$USER_SPACE" <list
}

test_every_file_has_its_licence() {
	sources ':!*.md' ':!*.svg' ':!*.png' ':!COPYING*' ':!VERSION' ':!.gitignore' ':!*/data/*' \
		':!*/debian/*' ':!Documentation/ABI' ':!*/py.typed' >list
	same "$(xargs grep -LE 'SPDX-License-Identifier: .*(GPL-2.0-only|LGPL-2.1-or-later)' <list)" ""
}

test_shellcheck() {
	sources | xargs grep -lE '^(#!/bin/(ba)?sh|# shellcheck shell)' >list
	silent xargs shellcheck --external-sources --source-path="$TOP" <list
}

test_sparse() {
	# The kernel's own struct tty_port ends a member with a flexible array.
	run 0 "$RIG/modules.sh" arm64-6.12 C=2 CF=-Wno-flexible-array-array
}

test_kernel_doc() {
	sources 'drivers/*.[ch]' >list
	silent xargs "$LINUX_SOURCE/scripts/kernel-doc" -none <list
}

test_man_pages() {
	silent groff -man -ww -z "$TOP"/tools/man/*.1
}

# anchors PAGE: the names by which a link reaches its headings
anchors() {
	# shellcheck disable=SC2016
	sed -nE '/^```/,/^```/d; s/^#+ //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

test_links_in_the_manual() {
	local page link target broken=

	for page in $(sources '*.md'); do
		while read -r link; do
			target=${link%%#*}
			target=$(dirname "$page")/${target:-${page##*/}}
			if [ ! -e "$target" ] || { [[ $link = *#* ]] && ! anchors "$target" | grep -qxF "${link#*#}"; }; then
				broken+="$page: $link"$'\n'
			fi
		done < <(grep -oP '\]\(\K[^)]+' "$page")
	done
	same "$broken" ""
}

run_cases
