#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Checks the built libsiko.so.1 against the promises in siko.h, and against its licence.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

LIBRARY=$BUILD/tools/libsiko.so.1

PRINTING='v?d?printf|puts|putchar|perror|psignal|v?warnx?|error(_at_line)?|v?syslog|std(out|err)'
EXITING='_?exit|_Exit|quick_exit|abort|assert_fail|v?errx?|(cxa_)?atexit'
SIGNALS='(sysv_|bsd_)?signal|sigaction|sigprocmask|signalfd|raise|kill|pthread_kill|alarm|setitimer'
# These change or use the state of the whole process.
GLOBAL_STATE='strtok|setlocale|umask|chdir|(set|put|unset)env|dup2|s?rand|getpw(uid|nam)|localtime'

SINCE_1_1='recipe_|target_|axis_device|fault_code|reading_resolution'

# objects: what the library is linked from
objects() {
	make -C "$TOP/tools" -nB "O=$BUILD/tools" "$LIBRARY" | sed -n 's/.* -c -o \([^ ]*\) .*/\1/p'
}

declared() {
	cpp -P "$TOP/tools/lib/siko.h" | grep -oP '\bsiko_\w+(?=\()' | sort
}

test_it_exports_exactly_the_functions_of_its_header() {
	has "$(readelf -d "$LIBRARY")" "soname: [libsiko.so.1]"
	nm -D --defined-only "$LIBRARY" | awk '$2 != "A" { print $3 }' | sort >exported
	declared | sed -E 's/$/@@SIKO_1/; /^siko_('"$SINCE_1_1"')/s/$/.1/' | sort |
		diff - exported >changes || fail "$(<changes)"
}

test_the_python_module_declares_the_same_functions() {
	same "$(grep -oP '^ +"\Ksiko_\w+' "$TOP/tools/python/siko/_library.py" | sort)" "$(declared)"
}

test_it_imports_nothing_that_prints_exits_or_handles_signals() {
	nm -D --undefined-only "$LIBRARY" | sed 's/.* //; s/@.*//; s/^__//; s/_chk$//' >imported
	has "$(<imported)" free
	same "$(grep -xE "$PRINTING|$EXITING|$SIGNALS|$GLOBAL_STATE" imported)" ""
}

# The loader writes .data.rel.ro, and then makes it read-only.
test_it_has_no_writable_data() {
	objects | xargs size -A >sections
	has "$(<sections)" .text
	same "$(awk '/:$/ { file = $1 }
		$1 ~ /^\.t?(data|bss)/ && $1 !~ /^\.data\.rel\.ro/ && $2 { print file, $1 }' sections)" ""
}

test_all_that_goes_into_it_is_under_the_lgpl() {
	local file

	objects | sed 's/o$/d/' | xargs cat | grep -oP '\S+\.[ch]\b' >sources
	has "$(<sources)" portable/fault.h
	for file in $(cd "$TOP/tools" && xargs realpath --relative-to="$TOP" <"$OLDPWD/sources" \
		python/siko/*.py | sort -u); do
		has "$file: $(head -n 1 "$TOP/$file")" "SPDX-License-Identifier: LGPL-2.1-or-later"
		[[ $file == tools/lib/* || $file == tools/python/* ]] ||
			has "$(<"$TOP/tools/packaging/debian/copyright")" " $file"
	done
}

run_cases
