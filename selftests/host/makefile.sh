#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The top Makefile, as a packager calls it.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# A compiler that only notes which file it is asked to make
write_compiler() {
	cat >cc <<END
#!/bin/sh
while [ \$# -gt 1 ] && [ "\$1" != -o ]; do shift; done
[ "\$1" = -o ] || exit 0
echo "\$2" >>"$PWD/made"
sleep 0.02
touch "\$2"
END
	chmod +x cc
}

test_several_targets_in_parallel_make_each_file_once() {
	local options=(-s -j16 -C "$TOP" O="$PWD/out" CC="$PWD/cc" DESTDIR="$PWD/root")

	write_compiler
	run 0 make "${options[@]}" tools sikod
	run 0 make "${options[@]}" install install-sikod
	has "$(cat made)" "$PWD/out/sikod"
	same "$(sort made | uniq -d)" ""
}

run_cases
