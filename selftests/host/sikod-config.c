// SPDX-License-Identifier: GPL-2.0-only
/* sikod's configuration file: what it means, and which line a mistake is in. */

#include <libgen.h>

#include "../../tools/sikod/config.h"
#include "../lib/harness.h"

#define HEAD	"sikod-config 1\n"
#define SLOT	HEAD "[slot 1]\naxis = lift\n"

static struct config config;
static struct pool pool;

void harness_setup(void)
{
}

void harness_teardown(void)
{
}

/* "LINE: PROBLEM", or empty */
static const char *parse(const char *file)
{
	int line;
	const char *problem = config_parse(&pool, &config, (const u8 *)file, strlen(file), &line);

	return problem ? text("%d: %s", line, problem) : "";
}

/* @path is below the top of the tree. */
static char *read_file(const char *path)
{
	const char *folder = dirname(strdup(program_invocation_name));
	FILE *file = fopen(text("%s/../../%s", folder, path), "r");
	char *bytes = pool_alloc(&pool, 8192, 1);

	CHECK(file && fread(bytes, 1, 8191, file) && feof(file));

	return bytes;
}

static const char *summary(void)
{
	return text("%g %g; %s:%d %d; %s:%d %s; %s:%d %s %g", config.rate, config.max_age,
		    config.modbus.at.address, config.modbus.at.port,
		    config.modbus.may_choose_recipe,
		    config.http.at.address, config.http.at.port, config.http.recipe_token ?: "-",
		    config.mqtt.at.address, config.mqtt.at.port, config.mqtt.prefix,
		    config.mqtt.rate);
}

#define DEFAULTS	"20 0.5; 127.0.0.1:502 0; 127.0.0.1:8080 -; 127.0.0.1:1883 siko 5"

TEST(the_shipped_file_serves_nothing_and_its_comments_show_the_defaults)
{
	char *file = read_file("tools/sikod/sikod.conf");

	CHECK_TEXT(parse(file), "");
	CHECK(!config.modbus.at.port && !config.http.at.port && !config.mqtt.at.port);

	for (char *at = file; (at = strstr(at, "\n#")); at++) {
		if (at[2] != ' ' && strchr(at + 1, '\n')[-1] != '=' && strncmp(at, "\n#ca-", 5))
			at[1] = ' ';
	}
	CHECK_TEXT(parse(file), "");
	CHECK_TEXT(summary(), DEFAULTS);
	CHECK_TEXT(parse(SLOT "[modbus]\n[http]\n[mqtt]"), "");
	CHECK_TEXT(summary(), DEFAULTS);
}

TEST(the_sample_of_version_1_is_read)
{
	const struct slot *slot = &config.slots[2];

	CHECK_TEXT(parse(read_file("selftests/tools/data/sikod-1.conf")), "");
	CHECK_TEXT(summary(),
		   "50 0.2; 0.0.0.0:1502 1; ::1:80 0123456789abcdef; broker:8883 saw/2 10");
	CHECK_TEXT(text("%d %s %s %g %g", config.slot_count, slot->axis, slot->unit,
			slot->modbus_unit, slot->dead_band), "3 stop #2 in 0.0254 0.05");
	CHECK_TEXT(text("%s %s %s", config.mqtt.user, config.mqtt.password, config.mqtt.ca_file),
		   "saw a#b /dev/null");
}

TEST(spelling_makes_no_difference)
{
	CHECK_TEXT(parse("\ufeffSikod-Config 1 # x\r\n\tMax_Age=1,5s\r\n[ Slot 1 ] # y\r\n"
			 "AXIS = a\r\n[MODBUS]\r\nchoose recipe = \"Yes\"\r\n"), "");
	CHECK(config.max_age == 1.5 && config.modbus.may_choose_recipe);
}

static const struct {
	const char *name, *file, *message;
} mistakes[] = {
	{ "empty", "", "1: this sikod reads files that start with 'sikod-config 1'" },
	{ "a later version", "# x\nsikod-config 2\n", "2: this sikod reads" },
	{ "a section", HEAD "[opc]\n", "2: the sections are" },
	{ "slot 0", HEAD "[slot 0]\n", "2: the sections are" },
	{ "slot 129", HEAD "[slot 129]\n", "2: the sections are" },
	{ "a section twice", SLOT "\n[slot 1]\n", "5: this section is in line 2 too" },
	{ "a name", SLOT "[http]\nprot = 1\n",
	  "5: this name is unknown; this section takes: address" },
	{ "a name twice", SLOT "axis = b\n", "4: axis: it is in line 3 too" },
	{ "no value", SLOT "unit\n", "4: write NAME = VALUE" },
	{ "an empty token", SLOT "[http]\nrecipe-token =\n", "5: recipe-token: it is empty" },
	{ "a short token", SLOT "[http]\nrecipe-token = abc\n",
	  "5: recipe-token: give 16 or more" },
	{ "a quote", SLOT "unit = \"mm\n", "4: unit: its quote is not closed" },
	{ "no axis", SLOT "[slot 2]\nunit = mm\n", "4: this slot needs a line" },
	{ "an axis twice", SLOT "[slot 2]\naxis = lift\n", "4: slot 1 has this axis too" },
	{ "no slot", HEAD "[mqtt]\n", "2: there is no axis to serve" },
	{ "no unit", SLOT "dead-band = 1\n", "4: dead-band: give the unit of a position" },
	{ "two dimensions", SLOT "unit = mm\ndead-band = 1deg\n", "5: dead-band: it measures" },
	{ "a unit of 0", SLOT "modbus-unit = 0 mm\n", "4: modbus-unit: it cannot be 0" },
	{ "a bare age", HEAD "max-age = 500\n", "2: max-age: a unit is needed" },
	{ "a slow rate", HEAD "\nrate = 1\n", "3: max-age must be at least two periods" },
	{ "a host name", SLOT "[modbus]\naddress = plc\n", "5: address: give an IP address" },
	{ "a switch", SLOT "[modbus]\nchoose-recipe = on\n", "5: choose-recipe: give yes or no" },
	{ "a wildcard", SLOT "[mqtt]\nprefix = a/+\n", "5: prefix: a topic is" },
	{ "no user", SLOT "[mqtt]\npassword = x\n", "5: a password needs a user" },
};

TEST_EACH(is_refused, mistakes)
{
	const char *message = parse(row->file);

	CHECK_TEXT(text("%.*s", (int)strlen(row->message), message), row->message);
}
