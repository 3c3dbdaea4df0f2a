# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for sikoctl. Labels are never expanded, since any text may be one.

_sikoctl_offer() {
	local word

	while IFS= read -r word; do
		[[ $word != "$current"* ]] || COMPREPLY+=("$(printf %q "$word")")
	done
}

_sikoctl_axes() {
	local file

	for file in /sys/bus/iio/devices/*/in_*_model; do
		[ ! -e "$file" ] || cat "${file%model}label"
	done
}

_sikoctl_triggers() {
	printf '%s\n' clock pin
	cat /sys/bus/iio/devices/trigger*/name 2>/dev/null
}

# The first axis of A,B, or the second after the first
_sikoctl_pairs() {
	local axis

	while IFS= read -r axis; do
		printf '%s\n' "$axis"
		[[ $current != *,* ]] || printf '%s\n' "${current%,*},$axis"
	done < <(_sikoctl_axes)
}

_sikoctl() {
	local current=${COMP_WORDS[COMP_CWORD]} words=() i

	for ((i = 1; i < COMP_CWORD; i++)); do
		case ${COMP_WORDS[i]} in
		-[ucdri] | --uri | --device | --axis | --count | --duration | --rate | --interval | \
			--overlay | --label | --model | --timeout | --travel | --pitch | --gear | --clock | \
			--board | --plot | --unit | --trigger | --difference | --tolerance | --reply-gap*) ((i++)) ;;
		-* | :) ;;
		*) [ "${COMP_WORDS[i - 1]}" = : ] || words+=("${COMP_WORDS[i]}") ;;
		esac
	done

	COMPREPLY=()
	case ${COMP_WORDS[COMP_CWORD - 1]} in
	--axis)
		_sikoctl_offer < <(_sikoctl_axes)
		return
		;;
	--difference)
		_sikoctl_offer < <(_sikoctl_pairs)
		return
		;;
	--trigger | trigger)
		_sikoctl_offer < <(_sikoctl_triggers)
		return
		;;
	--unit)
		_sikoctl_offer < <(printf '%s\n' "in" mm um cm m deg rad rev)
		return
		;;
	esac
	case $current:${#words[@]}:${words[0]:-} in
	-*) _sikoctl_offer < <(sikoctl "${words[@]:0:1}" --help 2>/dev/null | grep -oE -- '--[a-z-]+' | sort -u) ;;
	*:0: | *:1:help) _sikoctl_offer < <(sikoctl --help | awk '/^  [a-z]/ { print $1 }') ;;
	*:1:save | *:1:restore) _sikoctl_offer < <(compgen -f -- "$current") ;;
	*:1:scan | *:1:survey | *:1:attach | *:1:service)
		_sikoctl_offer < <(compgen -f -- "${current:-/dev/tty}")
		;;
	*:1:recipe) _sikoctl_offer < <(printf '%s\n' list load unload check save) ;;
	*:2:recipe) _sikoctl_offer < <(sikoctl recipe list 2>/dev/null | sed 's/^. *[0-9]*  //') ;;
	*:2:correct) _sikoctl_offer < <(echo off && compgen -f -- "$current") ;;
	*:2:service) _sikoctl_offer < <(printf '%s\n' get set "do" names) ;;
	*:2:get | *:2:set) _sikoctl_offer < <(sikoctl get "${words[1]}" 2>/dev/null | cut -d ' ' -f 1) ;;
	*:1:get | *:1:set | *:1:calibrate | *:1:uncalibrate | *:1:trim | *:1:correct | *:watch | *:record | *:save | *:restore | *:recipe)
		_sikoctl_offer < <(_sikoctl_axes)
		;;
	esac
}

complete -F _sikoctl sikoctl
