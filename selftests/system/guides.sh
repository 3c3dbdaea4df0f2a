#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Each guide of the manual, typed at the emulated board's prompt. A command must print what the
# page shows below it. A line "> Emulated board: `COMMAND`" is typed too, and must print nothing.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

PROMPT="board# "

# split_guide PAGE: write the files NN.typed and NN.shown for each command.
split_guide() {
	awk '
		function begin(command) {
			step = sprintf("%02d", ++count)
			print command >(step ".typed")
			printf "" >(step ".shown")
		}
		/^```/ { in_example = $0 == "```console"; next }
		in_document { print >(step ".typed"); in_document = $0 != "END"; next }
		in_example && sub(/^\$ /, "") { begin($0); in_document = /<<END$/; next }
		in_example { print >(step ".shown") }
		/^> Emulated board: `/ { split($0, parts, "`"); begin(parts[2]) }
	' "$1"
}

# Wait for the next prompt, and put what came before it into ./printed, as a terminal would show it.
await_prompt() {
	until tail -c +$((seen + 1)) screen >new && grep -qF "$PROMPT" new; do
		kill -0 "$board" 2>/dev/null || fail "the board has ended: $(tail -n 40 screen)"
		sleep 0.1
	done
	seen=$((seen + $(wc -c <new)))
	sed "/$PROMPT/,\$d"'; s/\r*$//; s/.*\r//; s/\x1b\[[0-9;?]*[A-Za-z]//g; s/[ \t]*$//' new >printed
}

# After a boot, the terminal is told not to repeat what is typed.
await_boot() {
	await_prompt
	echo "stty -echo; PS2=" >&"$keyboard"
	await_prompt
}

follow() {
	local typed seen=0 differences=

	split_guide "$TOP/Documentation/guides/$1.md"
	[ -e 03.typed ] || fail "the page has no examples"
	mkfifo keys
	exec {keyboard}<>keys
	RIG_TIMEOUT=900 "$RIG/guide/board.sh" "$1" serial <keys >screen 2>&1 &
	board=$!
	await_boot

	for typed in *.typed; do
		cat "$typed" >&"$keyboard"
		if [ "$(<"$typed")" = reboot ]; then
			await_boot
			continue
		fi
		await_prompt
		diff "${typed%.*}.shown" printed >difference || differences+=$(cat "$typed" difference)$'\n'
	done

	echo "dmesg | grep -E 'WARNING|BUG|Oops|Call trace'" >&"$keyboard"
	await_prompt
	echo exit >&"$keyboard"
	wait "$board" || fail "the board did not end well: $(tail -n 20 screen)"
	same "$(cat printed)" ""
	[ -z "$differences" ] || fail "the page (<) and the board (>) differ:"$'\n'"$differences"
}

# shellcheck disable=SC2046
run_each follow $(basename -s .md "$TOP"/Documentation/guides/*.md)
