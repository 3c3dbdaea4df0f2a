#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "make demo-web" with headless Chromium and mbpoll, on this host's loopback. It leaves pictures
# of the page in build/screenshots.

# shellcheck source=selftests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

"$RIG/need.sh" browser || exit

free_port() {
	python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

# Chromium writes to its profile until its last process has ended.
end_demo_and_browser() {
	kill -CONT -"$demo"
	kill -TERM -"$demo" ${driver:+-"$driver"}
	[ -z "${driver:-}" ] || eventually sh -c "! grep -qs '$PWD/[p]rofile' /proc/[0-9]*/cmdline"
}

start_demo() {
	http_port=$(free_port) modbus_port=$(free_port)
	mkfifo keys
	exec {keyboard}<>keys
	setsid make -s -C "$TOP" demo-web HTTP_PORT="$http_port" MODBUS_PORT="$modbus_port" \
		<keys >screen 2>&1 &
	demo=$!
	trap end_demo_and_browser EXIT
	until grep -qs '~ # ' screen; do
		if ! kill -0 $demo || [ $SECONDS -gt 1200 ]; then
			fail "no prompt: $(cat screen)"
		fi
		sleep 0.2
	done
	has "$(<screen)" "http://127.0.0.1:$http_port"
}

type_in() {
	echo "$*" >&"$keyboard"
}

# webdriver PATH JSON
webdriver() {
	curl -sf --noproxy '*' -m 120 -d "$2" "http://127.0.0.1:$driver_port/session$1"
}

start_browser() {
	local flags=(--headless --disable-{gpu,quic,background-networking,component-update,sync}
		--no-first-run --no-proxy-server "--user-data-dir=$PWD/profile"
		"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")

	[ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
	driver_port=$(free_port)
	setsid chromedriver --port="$driver_port" >driver.log 2>&1 &
	driver=$!
	eventually curl -sf --noproxy '*' "http://127.0.0.1:$driver_port/status"
	run 0 webdriver "" "$(printf '%s\n' "${flags[@]}" | jq -Rn --arg binary "$(command -v chromium)" \
		'{capabilities: {alwaysMatch: {"goog:chromeOptions": {$binary, args: [inputs]}}}}')"
	session=/$(jq -r .value.sessionId <<<"$out")
	run 0 webdriver "$session/url" "{\"url\": \"http://127.0.0.1:$http_port/\"}"
}

# page JAVASCRIPT: run the script in the page, and print what it returns.
page() {
	webdriver "$session/execute/sync" "$(jq -n --arg script "$1" '{$script, args: []}')" |
		jq -r .value
}

# shown SELECTOR: print the visible text of each matching element, separated by "|".
shown() {
	page "return [...document.querySelectorAll('$1')].map(
		one => (one.closest('select') || one).checkVisibility() ? one.innerText : '').join('|')"
}

shows() {
	[ "$(shown "$1")" = "$2" ]
}

shows_part() {
	[[ $(shown "$1") == *"$2"* ]]
}

devtools() {
	webdriver "$session/goog/cdp/execute" "{\"cmd\": \"$1\", \"params\": {${2:-}}}"
}

# picture NAME WIDTH HEIGHT: check that nothing sticks out sideways, and take a screenshot.
picture() {
	run 0 devtools Emulation.setDeviceMetricsOverride \
		"\"width\": $2, \"height\": $3, \"deviceScaleFactor\": 1, \"mobile\": true"
	prints "$2 0" page "return document.documentElement.scrollWidth + ' ' +
		[...document.querySelectorAll('.axis *')].filter(one => one.scrollWidth > one.clientWidth + 8).length"
	mkdir -p "$BUILD/screenshots"
	devtools Page.captureScreenshot | jq -r .value.data | base64 -d >"$BUILD/screenshots/$1.png"
}

# plc_reads POSITIONS: succeed if the four Modbus slots hold those positions, in micrometres.
plc_reads() {
	local register

	[ "$(for register in 100 110 120 130; do
		mbpoll -0 -1 -q -p "$modbus_port" -r $register -t 4:int -B 127.0.0.1
	done | awk '/^\[/ { print $2 }' | xargs)" = "$1" ]
}

fence_has_left() {
	local now

	now=$(shown '.axis:first-child .position')
	[[ $now == [0-9]* && $now != "$1" ]]
}

guides_to_ready() {
	eventually shows .label "saw-fence|lift|press|table"
	eventually fence_has_left ""
	eventually fence_has_left "$(shown '.axis:first-child .position')"

	type_in "rig-crank saw-fence 787.65; rig-crank lift 18.02; rig-crank press 342.5;" \
		"echo set 9 off-tape >/run/sikosim; rig-crank table 51.2"
	eventually shows .readout "787.65 mm|18.020 mm||51.20 mm"
	eventually shows .way "▶ +12.35 mm|✓ In position||◀ −1.20 mm"
	eventually shows_part .fault "The sensor is off its tape"
	eventually shows '#recipe, #sign' "Shelf 800|Not ready: 3 to go"
	eventually plc_reads "787650 18020 -2147483648 51200"
	picture tablet 1024 768
	picture phone 390 844

	type_in "echo set 9 off-tape=0 status=0 >/run/sikosim; rig-crank press 300;" \
		"rig-crank saw-fence 800; rig-crank table 50"
	eventually shows '#sign' "✓ Ready"
	eventually plc_reads "800000 18020 300000 50000"
	picture ready 768 1024
}

# submit TOKEN
submit() {
	run 0 page "document.querySelector('#token').value = '$1';
		document.querySelector('#submit').click()"
}

changes_the_recipe_with_the_token() {
	type_in "echo '<img src=x onerror=alert(1)>,1,,,' >>/etc/sikoctl/recipes.csv; echo added\$?"
	eventually grep -q added0 screen
	run 0 page "document.querySelector('#change').click()"
	submit wrong
	eventually shows_part '#refusal' "the token is missing or wrong"
	submit siko-demo-token-1
	eventually shows option "Shelf 800|Door|<img src=x onerror=alert(1)>"
	picture chooser 390 844
	run 0 page "document.querySelector('#names').selectedIndex = 2"
	submit siko-demo-token-1
	eventually shows '#recipe, #sign' "<img src=x onerror=alert(1)>|Not ready: 1 to go"

	type_in "sed -i 's/saw-fence/<img src=y>/' /var/lib/sikoctl/active-recipe"
	eventually shows .label "saw-fence|lift|press|table|<img src=y>"
	prints 0 page "return document.images.length"
}

has_no_number() {
	[[ $(shown body) == *"No connection"* && $(shown 'header, main') != *[0-9]* ]]
}

# A stopped board does not close its connections, just as if its cable had been pulled.
shows_no_number_without_a_connection() {
	local stopped

	run 0 page "new MutationObserver(() => window.changedAt = Date.now()).observe(
		document.querySelector('main'), { childList: true })"
	kill -STOP -"$demo"
	stopped=$(date +%s%3N)
	eventually has_no_number
	echo "# the numbers were gone after $(($(page 'return window.changedAt') - stopped)) ms"
	picture lost 390 844
	kill -CONT -"$demo"
	eventually shows_part .readout "800.00 mm"
}

test_the_page_and_a_plc_follow_the_demo() {
	start_demo
	start_browser
	guides_to_ready
	changes_the_recipe_with_the_token
	shows_no_number_without_a_connection
	prints 0 page "return performance.getEntriesByType('resource').filter(
		one => !one.name.startsWith(location.origin)).length"
}

test_the_page_passes_eslint_and_tsc() {
	cp "$TOP/tools/sikod/page/page.js" .
	echo '{"extends": "eslint:recommended", "env": {"browser": true, "es6": true},
		"parserOptions": {"ecmaVersion": 2018}}' >rules.json
	NODE_PATH=/usr/share/nodejs prints "" eslint -f unix --no-eslintrc -c rules.json page.js
	silent tsc --allowJs --checkJs --noEmit --strict --target es2018 page.js
}

run_cases
