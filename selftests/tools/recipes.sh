#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# sikoctl recipe, and what list, watch and doctor make of the active recipe.

# shellcheck source=selftests/lib/lib.sh
. "$(dirname "$0")/../lib/lib.sh"
# shellcheck source=selftests/lib/settings.sh
. "$HERE/../lib/settings.sh"

RECIPES=/etc/sikoctl/recipes.csv
ACTIVE=/var/lib/sikoctl/active-recipe

# recipes LINE...
recipes() {
	leave_no_files
	mkdir -p /etc/sikoctl
	printf '%s\n' "$@" >$RECIPES
}

# An MA501, two sensors and an encoder, none of them in position
plug_saw() {
	line "add ma501@3 position=1000; add msa510-1@7 position=39000; add msa111c@8 position=20000"
	encoder position=-12000
	plug "format; msa510-ssi"
	recipes 'recipe,stop [mm],saw-fence [mm],lift [mm],table [mm]' tolerance,0.1,0.2,0.05,0.5 \
		'Shelf 400,250,400,18,-100' Door,80.5,612.5,,
}

crank_to_shelf() {
	line "set 3 position=2500; set 7 position=40020; set 8 position=17950"
	encoder position=-10000
}

display_holds() {
	[ "$(cat "$(device_of stop)/out_distance3_raw")" = "$1" ]
}

cut_the_display_s_power() {
	line "set 3 power=0; set 3 power=1"
}

is_active() {
	run 0 sed -n 's/^recipe [0-9]* //p' $ACTIVE
	same "$out" "$1"
}

test_a_load_sends_the_target_and_writes_no_setting() {
	plug_saw
	run 0 sikoctl recipe load shelf 400
	has "$out" "Shelf 400 is active"
	display_holds 2500 || fail "the display lacks its target"
	run 0 sikoctl recipe load Door
	display_holds 805 || fail "the display has the old target"
	same "$(grep -o 'eeprom-writes=[0-9]*' $RIG/line0 | sort -u)" eeprom-writes=0
	prints "     1  Shelf 400
*    2  Door" sikoctl recipe list
	run 0 sikoctl recipe list --json
	has "$out" '{"number": 2, "name": "Door", "active": true}'
}

test_check_wants_every_axis_within_its_tolerance() {
	plug_saw
	refuses 3 "no recipe is active" sikoctl recipe check
	run 0 sikoctl recipe load "Shelf 400"
	crank_to_shelf
	run 0 sikoctl recipe check
	run 0 sikoctl recipe check shelf-400
	refuses 3 "Shelf 400 is active, not Door" sikoctl recipe check Door
	line "set 7 position=40021"
	run 3 sikoctl recipe check --json
	has "$out" '"name": "Shelf 400", "number": 1, "ready": false'
	has "$out" '"saw-fence", "fault": "none", "value": 400, "tolerance": 0.2, "unit": "mm", "distance": -0.21, "move": "down", "in_position": false'
	run 0 sikoctl recipe unload
	refuses 3 "no recipe is active" sikoctl recipe check
}

# is_not_ready TEXT: check that one axis keeps the recipe from being ready, and that TEXT is shown.
is_not_ready() {
	run 3 sikoctl recipe check
	has "$out" "recipe Shelf 400: not ready (3 of 4 ok)"
	has "$out" "$1"
}

test_a_faulty_uncalibrated_or_absent_axis_is_not_in_position() {
	plug_saw
	crank_to_shelf
	run 0 sikoctl recipe load "Shelf 400"
	line "set 8 off-tape"
	is_not_ready tape-distance
	line "set 8 off-tape=0"
	run 0 sikoctl uncalibrate lift
	is_not_ready uncalibrated
	run 0 sikoctl set lift calibrated 1
	unbind_encoder table
	is_not_ready gone
	run 3 sikoctl doctor
	has "$out" "table: Shelf 400 is active, and needs one axis in mm of this name"

	refuses 2 "row 3, column E (table): no axis is called 'table'" sikoctl recipe load "Shelf 400"
	run 0 sikoctl recipe load Door
	has "$err" "a recipe that uses the column 'table' is refused"
}

test_a_target_keeps_its_place_when_the_scale_changes() {
	plug_saw
	crank_to_shelf
	run 0 sikoctl recipe load "Shelf 400"
	run 0 sikoctl set saw-fence scale 0.1mm
	run 0 sikoctl calibrate saw-fence 399mm
	is_not_ready "+1.0 mm  up"
}

test_a_rotary_axis_goes_the_short_way() {
	line "add msac501@7 position=3590"
	encoder bits=16 position=91
	plug "msac501; magnet-chip"
	recipes 'recipe,7 [°],magnet [deg]' tolerance,0.5,1 A,10,-0.4
	run 0 sikoctl recipe load A
	run 3 sikoctl recipe check
	has "$out" "+11.0 deg  up"
	has "$out" "-0.899878 deg  ok"
}

# cannot_reach AXIS TARGET PART-OF-THE-MESSAGE
cannot_reach() {
	recipes "recipe,$1 [mm]" tolerance,0.02 "Far,$2"
	refuses 2 "row 3, column B ($1): the axis cannot reach $2 mm: $3" sikoctl recipe load Far
	is_active Door
}

test_a_target_out_of_reach_is_refused_and_the_active_recipe_stays() {
	plug_saw
	run 0 sikoctl recipe load Door
	cannot_reach lift 8388.608 "it reads only from -8388.608 mm to 8388.607 mm"
	cannot_reach stop 80.55 "its nearest position, 80."
	run 0 sikoctl set table count_direction down
	run 0 sikoctl calibrate table 0mm
	cannot_reach table 83766.09 "it reads only from -84006.07 mm to 83766.08 mm"
	run 0 sikoctl set table range_start 0mm
	cannot_reach table -1 "it reads only from 0.00 mm to 167772.15 mm"
	run 0 sikoctl set lift falling_limit 5mm
	cannot_reach lift 4.9 "that is past its falling_limit of 5.000 mm"
	run 0 sikoctl set lift rising_limit 50mm
	cannot_reach lift 50.1 "that is past its rising_limit of 50.000 mm"
	display_holds 805 || fail "the display has lost its target"

	run 0 sikoctl recipe load --dry-run --force Far
	is_active Door
	run 0 sikoctl recipe load --force Far
	is_active Far
}

test_the_active_recipe_outlasts_a_bad_or_a_changed_file() {
	plug_saw
	crank_to_shelf
	run 0 sikoctl recipe load "Shelf 400"
	refuses 2 "has no recipe 'Dor'" sikoctl recipe load Dor

	sed -i s/,400,/,401,/ $RECIPES
	refuses 0 "Shelf 400 has changed in $RECIPES" sikoctl recipe check
	run 3 sikoctl doctor
	has "$out" "the old targets hold until you load it again"

	echo Door,1 >>$RECIPES
	refuses 2 "row 5, column A (recipe): 'Door' is the name of row 4 too" sikoctl recipe load Door
	run 0 sikoctl recipe check
	truncate -s 17M $RECIPES
	refuses 2 "it is larger than 16 MiB" sikoctl recipe load Door
	is_active "Shelf 400"
}

test_the_samples_of_version_1_are_read() {
	plug_saw
	crank_to_shelf
	mkdir -p ${ACTIVE%/*}
	cp "$HERE/data/recipes-1.csv" $RECIPES
	cp "$HERE/data/active-recipe-1.txt" $ACTIVE
	run 0 sikoctl recipe check "Shelf 400"
	same "$err" ""
	run 0 sikoctl recipe load "Shelf 400"
	cmp $ACTIVE "$HERE/data/active-recipe-1.txt" || fail "it is written in another way"
}

test_a_damaged_active_recipe_is_never_ready_and_leads_root_nowhere() {
	plug_saw
	crank_to_shelf
	run 0 sikoctl recipe load "Shelf 400"
	sed -i '$d' $ACTIVE
	refuses 3 "is damaged" sikoctl recipe check
	refuses 0 "is damaged" sikoctl list

	echo precious >other
	ln -sf "$PWD/other" $ACTIVE
	refuses 3 "is damaged" sikoctl recipe check
	(umask 077 && run 0 sikoctl recipe load "Shelf 400") || exit
	same "$(cat other) $(stat -c '%F %a' $ACTIVE)" "precious regular file 644"
}

test_list_and_watch_add_to_each_line_and_say_whether_all_is_ready() {
	plug_saw
	run 0 sikoctl list
	before=$out
	run 0 sikoctl recipe load Door
	run 0 sikoctl list
	has "$out" "100.0 mm  none  target 80.5 mm  to-go -19.5 mm  down"
	has "$out" "390.00 mm  none  target 612.50 mm  to-go +222.50 mm  up"
	same "$(echo "$out" | sed 's/  target .*//')" "$before
recipe Door: not ready (0 of 2 ok)"

	# The recipe's line covers the whole machine, even if only one axis is shown.
	line "set 3 position=805"
	run 0 sikoctl watch -c 1 --unit in stop
	has "$out" "none  target 3.1693 in  to-go 0.0000 in  ok"
	has "$out" "recipe Door: not ready (1 of 2 ok)"
	line "set 7 position=61250"
	run 0 sikoctl watch -c 1 --json lift
	has "$out" '"recipe": {"name": "Door", "number": 2, "ready": true}, "target": null, "label": "lift"'
	run 0 sikoctl list --json
	has "$out" '"target": {"value": 612.5, "tolerance": 0.2, "unit": "mm", "distance": 0.00, "move": "ok", "in_position": true}'
}

test_a_watch_follows_a_load_a_power_cut_and_a_rebind() {
	plug_saw
	crank_to_shelf
	start sikoctl watch >rows
	eventually grep -q table rows
	run 0 sikoctl recipe load "Shelf 400"
	eventually grep -q "Shelf 400: ready" rows
	cut_the_display_s_power
	eventually display_holds 2500

	name=$(basename "$(dirname "$(readlink -f "$(device_of table)")")")
	unbind_encoder table
	eventually grep -q "not ready (3 of 4 ok)" rows
	echo "$name" >/sys/bus/spi/drivers/ssi-encoder/bind
	eventually sh -c "tail -n 5 rows | grep -q 'Shelf 400: ready'"
}

test_doctor_reports_a_lost_target_and_check_sends_it_again() {
	plug_saw
	run 0 sikoctl recipe load Door
	run 0 sikoctl doctor
	cut_the_display_s_power
	run 3 sikoctl doctor
	has "$out" "stop: the display's target is 0.0 mm, but Door has 80.5 mm"
	display_holds 0 || fail "doctor has written the target"
	run 3 sikoctl recipe check
	run 0 sikoctl doctor
}

test_a_display_that_is_off_at_the_load_gets_its_target_later() {
	plug_saw
	line "set 3 power=0; set 7 power=0"
	refuses 3 "stop: the display lacks its target: the sensor is silent" sikoctl recipe load Door
	has "$err" "saw-fence: its scale cannot be read, so its target is not checked"
	is_active Door
	start sikoctl recipe check --wait >report 2>&1
	sleep 2
	line "set 3 power=1"
	eventually display_holds 805
}

# The recording leaves the bus no idle time, so reading the display's target takes seconds.
test_a_watch_beside_a_busy_bus_is_not_held_up_by_the_display() {
	plug_saw
	run 0 sikoctl recipe load Door
	start sikoctl record stop saw-fence lift >/dev/null 2>&1
	start sikoctl watch stop saw-fence >rows
	eventually grep -q recipe rows
	for _ in $(seq 120); do display_holds 805; done
	cut_the_display_s_power
	eventually display_holds 805
	same "$(awk '/recipe/ { if (last && $1 - last > 0.5) print; last = $1 }' rows)" ""
}

test_a_wait_outlasts_an_axis_that_only_passes_its_target() {
	plug_saw
	run 0 sikoctl recipe load Door
	line "set 3 position=805"
	run 3 sikoctl recipe check --duration 1

	start sikoctl recipe check --wait >report
	waiting=$started
	sleep 0.5
	line "set 7 position=61250"
	sleep 0.2
	line "set 7 position=61300"
	sleep 1
	kill -0 $waiting || fail "it has ended: $(cat report)"
	line "set 7 position=61260"
	wait $waiting || fail "$(cat report)"
	has "$(cat report)" "recipe Door: ready"
}

test_a_wait_does_not_take_another_recipe_for_its_own() {
	plug_saw
	crank_to_shelf
	run 0 sikoctl recipe load Door
	start sikoctl recipe check --wait 2>report
	sleep 0.5
	run 0 sikoctl recipe load "Shelf 400"
	wait "$started"
	same $? 3
	has "$(cat report)" "Shelf 400 is active, not Door"
}

test_save_teaches_the_axes_of_a_recipe_and_keeps_the_file_before() {
	plug_saw
	chmod 640 $RECIPES
	cp $RECIPES before
	run 0 sikoctl recipe load Door
	run 0 sikoctl recipe save door
	has "$out" "stop: 100.0 mm is saved in door, in place of 80.5 mm
saw-fence: 390.00 mm is saved in door, in place of 612.5 mm"
	cmp before $RECIPES.bak || fail "the file before is lost"
	same "$(stat -c %a $RECIPES $RECIPES.bak | xargs)" "640 640"
	run 0 sikoctl recipe check
	display_holds 1000 || fail "the display has the old target"

	run 0 sikoctl recipe save =Bar
	same "$(echo "$out" | grep -c "is saved in =Bar$")" 4
	run 0 sikoctl recipe save "Shelf 400" lift --tolerance 0.1mm
	prints "recipe,stop [mm],saw-fence [mm],lift [mm],table [mm]
tolerance,0.1,0.2,0.1,0.5
Shelf 400,250,400,20.0000,-100
Door,100.0,390.00,,
'=Bar,100.0,390.00,20.0000,-120.00" cat $RECIPES
	run 0 sikoctl recipe load =Bar
	run 0 sikoctl recipe check
}

test_save_starts_a_file() {
	plug_saw
	rm -r /etc/sikoctl
	refuses 1 "No such file" sikoctl recipe load A
	refuses 0 "lift had no tolerance, and gets one count, 0.001 mm" sikoctl recipe save A lift stop
	prints "recipe,lift [mm],stop [mm]
tolerance,0.0010,0.1
A,20.0000,100.0" cat $RECIPES
}

test_save_changes_nothing_unless_all_is_well() {
	plug_saw
	cp $RECIPES before
	line "set 7 power=0"
	refuses 1 "nothing is saved: saw-fence: no-reply" sikoctl recipe save New
	refuses 2 "usage: sikoctl recipe save" sikoctl recipe save --dry-run New lift
	refuses 2 "a unit is needed" sikoctl recipe save New lift --tolerance 1
	refuses 2 "named twice" sikoctl recipe save New lift 8
	unbind_encoder table
	refuses 2 "column E (table)" sikoctl recipe save New
	cmp before $RECIPES || fail "the file has changed"
	echo Bad,x >>$RECIPES
	refuses 2 "nothing is saved: $RECIPES: row 5, column B" sikoctl recipe save New lift
}

test_saves_at_once_all_get_into_the_file() {
	plug_saw
	for name in a b c d; do
		sikoctl recipe save $name lift >/dev/null 2>&1 &
	done
	wait
	same "$(sikoctl recipe list | wc -l)" 6
}

run_cases
