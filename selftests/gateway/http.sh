#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikod's JSON, its metrics and its guards, as curl sees them.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/gateway.sh
. "$HERE/../lib/gateway.sh"

TOKEN=0123456789abcdef
BEARER="Authorization: Bearer $TOKEN"

# serve_machine [HTTP-LINE]
serve_machine() {
	plug_machine
	serve "$FOUR_SLOTS" "unit = in" "[http]" "$@"
	eventually json_has 'all(.axes[]; .fault == "none")'
}

# answers STATUS CURL-ARGUMENT...
answers() {
	code=$1
	shift
	prints "$code" curl -s -o answer -w '%{http_code}' "$@"
}

test_the_axes_as_json() {
	write_recipes
	serve_machine
	run 0 sikoctl recipe load Door
	line "set 8 off-tape"
	eventually json_has '.axes[1].fault != "none" and .axes[0].target.distance and .axes[0].speed'
	prints '{"name":"Door","number":1,"ready":false,"axes":1,"in_position":0}' \
		jq -c '.recipe | del(.time)' answer
	prints '{"label":"saw-fence","slot":1,"position":5.15,"unit":"mm","decimals":2,"fault":"none","advice":null,"warning":false,"past_limit":false,"speed":0,"target":{"value":612.5,"tolerance":0.1,"unit":"mm","distance":607.35,"in_position":false}}' \
		jq -c '.axes[0] | del(.time)' answer
	prints '[null,null,"tape-distance",true]' \
		jq -c '.axes[1] | [.position, .speed, .fault, (.advice | test("its tape"))]' answer
	prints '[-4.7244,"in"]' jq -c '.axes[3] | [.position, .unit]' answer
	now json_has '.axes[0].time | sub("\\.[0-9]{3}Z"; "Z") | (now - fromdate) | . >= 0 and . < 5'
}

test_the_metrics_leave_out_what_is_not_known() {
	serve_machine
	line "set 8 off-tape"
	eventually json_has '.axes[1].fault != "none"'
	run 0 curl -sf $URL/metrics
	has "$out" 'siko_position{slot="4",axis="table",unit="m"} -0.12
'
	has "$out" 'siko_fault_code{slot="2",axis="lift"} 4'
	same "$(echo "$out" | grep '"lift"' | cut -d '{' -f 1 | xargs)" "siko_fault_code siko_age_seconds"
}

test_labels_and_names_stay_text() {
	line "add msa111c@7 position=5"
	plug markup-label
	write_recipes
	printf '%s\n' 'recipe,7 [mm]' tolerance,1 '"a""} 1\<b>",0' >/etc/sikoctl/recipes.csv
	run 0 sikoctl recipe load 'a"} 1\<b>'
	serve "[slot 1]" 'axis = "<img src=x>/a+b #"\ä" # a remark' "[http]"
	eventually json_has .recipe.ready
	prints '<img src=x>/a+b #"\ä
a"} 1\<b>' jq -r '.axes[].label, .recipe.name' answer
	run 0 curl -sf $URL/metrics
	has "$out" 'axis="<img src=x>/a+b #\"\\ä",unit="m"} 5e-06'
	has "$out" 'siko_recipe_ready{recipe="a\"} 1\\<b>"} 1'
}

test_the_page_is_all_that_it_serves() {
	serve_machine
	run 0 curl -sfi $URL/
	has "$out" "Content-Security-Policy: default-src 'self'"
	has "$out" "Cache-Control: no-store"
	has "$out" "</html>"
	answers 200 -I $URL/page.js
	answers 404 --path-as-is $URL/../etc/passwd
	answers 405 -d x $URL/api/axes
}

test_choosing_a_recipe_is_off_by_default() {
	write_recipes
	serve_machine
	answers 403 -H "Authorization: Bearer " -d Door $URL/api/recipe
	answers 403 $URL/api/recipes
	now json_has '.recipe.number == 0 and (.may_choose_recipe | not)'
}

test_choosing_a_recipe_needs_the_token_and_our_origin() {
	write_recipes Far,1e9,
	serve_machine "recipe-token = $TOKEN"
	answers 401 -d Door $URL/api/recipe
	answers 401 -H "${BEARER%f}e" -d Door $URL/api/recipe
	answers 401 -H "${BEARER}0" -d Door $URL/api/recipe
	answers 401 $URL/api/recipes
	for origin in http://other.invalid http://127.0.0.1:8081 null; do
		answers 403 -H "$BEARER" -H "Origin: $origin" -d Door $URL/api/recipe
	done
	answers 403 -H "Origin: http://other.invalid" $URL/api/axes
	answers 405 -H "$BEARER" $URL/api/recipe
	now json_has '.recipe.number == 0'

	prints '["Door", "Here", "Far"]' curl -sf -H "$BEARER" $URL/api/recipes
	answers 200 -H "$BEARER" -H "Origin: $URL" -d door $URL/api/recipe
	answers 404 -H "$BEARER" -d Dor $URL/api/recipe
	answers 409 -H "$BEARER" -d Far $URL/api/recipe
	has "$(cat answer)" "row 5, column B"
	now json_has '.recipe.name == "Door"'
}

test_a_request_that_is_too_large_is_refused() {
	serve_machine "recipe-token = $TOKEN"
	answers 413 -H "$BEARER" -d "$(printf %0256d 0)" $URL/api/recipe
	answers 431 -H "X-Long: $(printf %020000d 0)" $URL/api/axes
	! curl -sf -H "$BEARER" -H "Transfer-Encoding: chunked" -d "$(printf %0256d 0)" \
		$URL/api/recipe || fail "a long body in chunks was taken"
	answers 200 $URL/api/axes
}

run_cases
