# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# sikod and its clients, all on the guest's loopback.

# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

URL=http://127.0.0.1:8080
NO_VALUE=-2147483648
FOUR_SLOTS="[slot 1]
axis = saw-fence
[slot 2]
axis = lift
[slot 3]
axis = press
[slot 4]
axis = table"

# configure LINE...: write ./sikod.conf.
configure() {
	printf '%s\n' "sikod-config 1" "$@" >sikod.conf
	chmod 600 sikod.conf
}

# serve LINE...: start sikod with that configuration. Its process ID is left in $sikod, and its
# messages go to ./messages.
serve() {
	configure "$@"
	start sikod -c sikod.conf 2>>messages
	sikod=$started
}

said() {
	grep -qF "$1" messages
}

# write_recipes [LINE]...: write recipes for the axes of plug_machine. Those axes stand at the
# targets of the recipe "Here".
write_recipes() {
	leave_no_files
	mkdir -p /etc/sikoctl
	printf '%s\n' 'recipe,saw-fence [mm],table [mm]' tolerance,0.1,0.1 Door,612.5, Here,5.15,-120 \
		"$@" >/etc/sikoctl/recipes.csv
}

# poll MBPOLL-ARGUMENT...: read Modbus registers, and print their values on one line.
poll() {
	mbpoll -0 -1 -q "$@" 127.0.0.1 >polled || return
	awk '/^\[/ { printf "%s%s", gap, $2; gap = " " }' polled
}

# holds REGISTER VALUES: succeed if the 16-bit registers from REGISTER on hold VALUES.
holds() {
	[ "$(poll -r "$1" -c "$(echo "$2" | wc -w)")" = "$2" ]
}

# holds32 REGISTER VALUE: the same for one 32-bit value
holds32() {
	[ "$(poll -r "$1" -t 4:int -B)" = "$2" ]
}

# now CONDITION...: fail the case unless CONDITION holds at once. Compare "eventually".
now() {
	"$@" || fail "not so: $*: $(cat polled answer 2>/dev/null)"
}

# json_has JQ-CONDITION: succeed if the condition is true of /api/axes.
json_has() {
	curl -sf $URL/api/axes >answer && jq -e "$1" answer >/dev/null
}

# start_broker [LINE]...: start Mosquitto on port 1883, where a client needs no password.
start_broker() {
	printf '%s\n' "user root" "per_listener_settings true" "listener 1883 127.0.0.1" \
		"allow_anonymous true" "$@" >broker.conf
	start mosquitto -c broker.conf 2>broker.log
	broker=$started
	eventually grep -q running broker.log
}
