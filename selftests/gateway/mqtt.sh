#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikod and a Mosquitto broker.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/gateway.sh
. "$HERE/../lib/gateway.sh"

# listen SECONDS TOPIC [OPTION]...
listen() {
	seconds=$1
	shift
	mosquitto_sub -h 127.0.0.1 -W "$seconds" -t "$@" 2>/dev/null
}

# says TOPIC JQ-CONDITION: succeed if the topic's next message meets the condition.
says() {
	listen 2 "$1" -C 1 >answer && jq -e "$2" answer >/dev/null
}

status_is() {
	[ "$(listen 1 siko/status -C 1)" = "$1" ]
}

test_each_axis_and_the_recipe_have_a_topic_and_only_the_status_is_retained() {
	plug_machine
	write_recipes Far,1000,
	start_broker
	serve "$FOUR_SLOTS" "[mqtt]"
	eventually says siko/axis/lift '.position == -0.465 and .unit == "mm" and .fault == "none" and .time'
	line "set 8 power=0"
	eventually says siko/axis/lift '.position == null and .fault == "no-reply"'
	run 0 sikoctl recipe load Here
	eventually says siko/recipe '.name == "Here" and .ready'
	now status_is online

	kill -KILL "$sikod"
	eventually status_is offline
	same "$(listen 1 '#' -v)" "siko/status offline"
}

test_a_gateway_that_hangs_is_offline_until_it_goes_on() {
	plug_machine
	start_broker
	serve "$FOUR_SLOTS" "[mqtt]"
	eventually status_is online
	kill -STOP "$sikod"
	eventually status_is offline
	kill -CONT "$sikod"
	eventually status_is online
}

test_it_outlasts_a_broker_that_is_late_and_then_restarted() {
	plug_machine
	serve "$FOUR_SLOTS" "[mqtt]"
	eventually said "Connection refused"
	start_broker
	eventually says siko/axis/table '.position == -120'
	stop "$broker"
	encoder position=100
	sleep 3
	start_broker
	eventually status_is online
	now says siko/axis/table '.position == 1'
}

# count_is TOPIC LEAST MOST: check how many messages of that topic ./heard has.
count_is() {
	count=$(grep -c "^saw/2/axis/$1 " heard)
	if [ "$count" -lt "$2" ] || [ "$count" -gt "$3" ]; then
		fail "$count messages of $1"
	fi
}

test_the_rate_and_the_dead_band() {
	plug_machine
	line "set 7 speed=1000; set 8 speed=1000"
	encoder speed=1000
	start_broker
	serve "[slot 1]" "axis = saw-fence" "[slot 2]" "axis = lift" "dead-band = 5 mm" \
		"[slot 3]" "axis = press" "[slot 4]" "axis = table" "dead-band = 4.5 mm" \
		"[mqtt]" "prefix = saw/2" "rate = 10 Hz"
	eventually says saw/2/axis/table .position
	listen 5 'saw/2/axis/+' -v >heard
	count_is saw-fence 45 51
	count_is table 9 11
	# lift moves only within its dead band, and press stands still.
	count_is lift 4 6
	count_is press 4 6
}

test_a_label_stays_one_level_of_its_topic() {
	line "add msa111c@7"
	plug markup-label
	start_broker
	serve "[slot 1]" 'axis = "<img src=x>/a+b #"\ä"' "[slot 2]" "axis = $(printf '5%%\033\344')" "[mqtt]"
	eventually status_is online
	same "$(listen 3 'siko/axis/+' -F %t | sort -u)" 'siko/axis/5%25%1B%E4
siko/axis/<img src=x>%2Fa%2Bb %23"\ä'
}

# make_certificate NAME HOST
make_certificate() {
	run 0 openssl req -config /dev/null -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 \
		-nodes -subj "/CN=$1" -addext "subjectAltName=IP:$2" -keyout "$1.key" -out "$1.crt"
}

# is_refused PART-OF-THE-MESSAGE MQTT-LINE...
is_refused() {
	part=$1
	shift
	: >messages
	serve "$FOUR_SLOTS" "[mqtt]" "user = saw" "$@"
	eventually said "$part"
	same "$(listen 1 '#')" ""
	stop "$sikod"
}

test_a_password_and_tls() {
	plug_machine
	make_certificate broker 127.0.0.1
	make_certificate stranger 127.0.0.1
	make_certificate elsewhere 127.0.0.2
	run 0 mosquitto_passwd -c -b passwords saw 'se #cret'
	start_broker "listener 8883 127.0.0.1" "password_file passwords" "certfile broker.crt" \
		"keyfile broker.key" "listener 8884 127.0.0.1" "password_file passwords" \
		"certfile elsewhere.crt" "keyfile elsewhere.key"
	right='password = "se #cret"'

	is_refused "not authorised" "password = wrong" "ca-file = broker.crt"
	is_refused "certificate verify failed" "$right" "ca-file = stranger.crt"
	is_refused "host name verification failed" "$right" "ca-file = elsewhere.crt" "port = 8884"
	configure "$FOUR_SLOTS" "[mqtt]" "ca-file = none.crt"
	refuses 2 "sikod.conf:11: ca-file: No such file" sikod -c sikod.conf --check

	serve "$FOUR_SLOTS" "[mqtt]" "user = saw" "$right" "ca-file = broker.crt"
	eventually says siko/axis/table '.position == -120'
	! said cret || fail "the password is in the log"
}

run_cases
