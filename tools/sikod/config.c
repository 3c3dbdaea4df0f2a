// SPDX-License-Identifier: GPL-2.0-only
/* Parsing the lines and sections of sikod.conf. No message repeats a value, which may be secret. */

#include <stdio.h>
#include <string.h>

#include "../lib/text/lines.h"
#include "../lib/text/names.h"
#include "config-values.h"

#define FIRST_LINE	"sikod-config 1"
#define LOOPBACK	"127.0.0.1"

enum section { TOP, MODBUS, HTTP, MQTT, SLOT };

static const char * const section_names[] = { "", "modbus", "http", "mqtt" };

#define IN_CONFIG(member)	offsetof(struct config, member)
#define IN_SLOT(member)		offsetof(struct slot, member)

static const struct key {
	enum section section;
	const char *name;
	value_parser *parse;
	size_t offset;
} keys[] = {
	{ TOP, "rate", parse_rate, IN_CONFIG(rate) },
	{ TOP, "max-age", parse_age, IN_CONFIG(max_age) },
	{ SLOT, "axis", parse_text, IN_SLOT(axis) },
	{ SLOT, "unit", parse_unit, IN_SLOT(unit) },
	{ SLOT, "modbus-unit", parse_step, IN_SLOT(modbus_unit) },
	{ SLOT, "dead-band", parse_dead_band, IN_SLOT(dead_band) },
	{ MODBUS, "address", parse_ip_address, IN_CONFIG(modbus.at.address) },
	{ MODBUS, "port", parse_port, IN_CONFIG(modbus.at.port) },
	{ MODBUS, "choose-recipe", parse_switch, IN_CONFIG(modbus.may_choose_recipe) },
	{ HTTP, "address", parse_ip_address, IN_CONFIG(http.at.address) },
	{ HTTP, "port", parse_port, IN_CONFIG(http.at.port) },
	{ HTTP, "recipe-token", parse_token, IN_CONFIG(http.recipe_token) },
	{ MQTT, "broker", parse_text, IN_CONFIG(mqtt.at.address) },
	{ MQTT, "port", parse_port, IN_CONFIG(mqtt.at.port) },
	{ MQTT, "prefix", parse_prefix, IN_CONFIG(mqtt.prefix) },
	{ MQTT, "rate", parse_rate, IN_CONFIG(mqtt.rate) },
	{ MQTT, "user", parse_text, IN_CONFIG(mqtt.user) },
	{ MQTT, "password", parse_text, IN_CONFIG(mqtt.password) },
	{ MQTT, "ca-file", parse_path, IN_CONFIG(mqtt.ca_file) },
};

/**
 * struct parser - where the file is being read
 * @pool: for texts
 * @config: the result
 * @line: the present line, or the line of a mistake
 * @section: the present section
 * @slot: the present slot, or NULL
 * @section_lines: where each section starts, or 0. The slots follow the other sections.
 * @key_lines: where each key was given in its section, or 0
 */
struct parser {
	struct pool *pool;
	struct config *config;
	int line;
	enum section section;
	struct slot *slot;
	int section_lines[SLOT + MOST_SLOTS];
	int key_lines[ARRAY_SIZE(keys)];
};

/* A # within a word starts no comment, so that a label or a password can contain a #. */
static char *without_comment(char *text)
{
	for (char *at = text; *at; at++) {
		if (*at == '#' && (at == text || at[-1] == ' ' || at[-1] == '\t')) {
			*at = 0;
			break;
		}
	}

	return trim(text);
}

/* Return the value without its quotes and its comment, or NULL if a quote is not closed. */
static char *without_quotes(char *text)
{
	if (*text != '"')
		return without_comment(text);

	for (char *quote = text; (quote = strchr(quote + 1, '"'));) {
		const char *rest = skip_blanks(quote + 1);

		if (!*rest || *rest == '#') {
			*quote = 0;
			return text + 1;
		}
	}

	return NULL;
}

/* Return the section's index in section_lines, or 0 if there is no such section. */
static int section_called(struct pool *pool, const char *name)
{
	const char *key = text_key(pool, name);
	int slot, len = 0;

	for (int section = MODBUS; section < SLOT; section++) {
		if (!strcmp(key, section_names[section]))
			return section;
	}
	if (sscanf(key, "slot-%4d%n", &slot, &len) == 1 && !key[len] && slot >= 1 &&
	    slot <= MOST_SLOTS)
		return SLOT + slot - 1;

	return 0;
}

static const char *start_section(struct parser *parser, char *line)
{
	char *end = strchr(line, 0) - 1;
	int index = 0;

	if (*end == ']') {
		*end = 0;
		index = section_called(parser->pool, line + 1);
	}
	if (!index)
		return "the sections are [slot 1] to [slot 128], [modbus], [http] and [mqtt]";
	if (parser->section_lines[index])
		return pool_format(parser->pool, "this section is in line %d too",
				   parser->section_lines[index]);

	parser->section_lines[index] = parser->line;
	parser->section = index < SLOT ? index : SLOT;
	parser->slot = index < SLOT ? NULL : &parser->config->slots[index - SLOT];
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (keys[i].section == SLOT)
			parser->key_lines[i] = 0;
	}

	return NULL;
}

static const char *no_such_key(const struct parser *parser)
{
	const char *known = "";

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (keys[i].section == parser->section)
			known = pool_format(parser->pool, "%s %s", known, keys[i].name);
	}

	return pool_format(parser->pool, "this name is unknown; %s takes:%s",
			   parser->section ? "this section" : "the top of the file", known);
}

static int key_called(enum section section, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (keys[i].section == section && same_text(name, keys[i].name))
			return i;
	}

	return -1;
}

static const char *set_value(struct parser *parser, char *line)
{
	struct value value = { parser->pool, .slot = parser->slot };
	int index = key_called(parser->section, strsep(&line, "="));
	void *base = parser->slot ?: (void *)parser->config;
	const char *problem;

	if (!line)
		return "write NAME = VALUE, or a section in brackets";
	if (index < 0)
		return no_such_key(parser);

	value.text = without_quotes(trim(line));
	if (parser->key_lines[index])
		problem = pool_format(parser->pool, "it is in line %d too",
				      parser->key_lines[index]);
	else if (!value.text)
		problem = "its quote is not closed";
	else if (!*value.text)
		problem = "it is empty; a value that starts with # needs double quotes";
	else
		problem = keys[index].parse(&value, base + keys[index].offset);
	parser->key_lines[index] = parser->line;

	return problem ? pool_format(parser->pool, "%s: %s", keys[index].name, problem) : NULL;
}

static const char *read_lines(struct parser *parser, const u8 *bytes, size_t len)
{
	const char *problem = NULL;
	bool has_version = false;
	struct lines lines;
	char *line;

	lines_open(parser->pool, &lines, bytes, len);
	while (!problem && (line = lines_next(&lines))) {
		parser->line = lines.number;
		if (lines.binary)
			return "this is no text";
		if (!*line || *line == '#')
			continue;

		if (has_version)
			problem = *line == '[' ? start_section(parser, without_comment(line)) :
						 set_value(parser, line);
		else if (same_text(without_comment(line), FIRST_LINE))
			has_version = true;
		else
			break;
	}

	return has_version ? problem : "this sikod reads files that start with '" FIRST_LINE "'";
}

static const char *check_slots(struct parser *parser)
{
	struct config *config = parser->config;

	for (int i = 0; i < MOST_SLOTS; i++) {
		const char *axis = config->slots[i].axis;

		if (!parser->section_lines[SLOT + i])
			continue;
		parser->line = parser->section_lines[SLOT + i];
		if (!axis)
			return "this slot needs a line such as axis = saw-fence";
		for (int j = 0; j < i; j++) {
			if (config->slots[j].axis && !strcmp(axis, config->slots[j].axis))
				return pool_format(parser->pool, "slot %d has this axis too",
						   j + 1);
		}
		config->slot_count = i + 1;
	}

	return NULL;
}

static int line_of(const struct parser *parser, enum section section, const char *name)
{
	return parser->key_lines[key_called(section, name)];
}

static const char *check_whole(struct parser *parser)
{
	const struct config *config = parser->config;

	parser->line = line_of(parser, TOP, "max-age") ?: line_of(parser, TOP, "rate");
	if (config->max_age * config->rate < 2)
		return "max-age must be at least two periods of the rate";

	parser->line = line_of(parser, MQTT, "password");
	if (config->mqtt.password && !config->mqtt.user)
		return "a password needs a user";

	for (int section = MODBUS; section < SLOT && !config->slot_count; section++) {
		parser->line = parser->section_lines[section];
		if (parser->line)
			return "there is no axis to serve; add a section [slot 1]";
	}

	return NULL;
}

static void default_to(struct endpoint *endpoint, bool has_section, int port)
{
	endpoint->address = endpoint->address ?: LOOPBACK;
	endpoint->port = endpoint->port ?: has_section ? port : 0;
}

const char *config_parse(struct pool *pool, struct config *config, const u8 *bytes, size_t len,
			 int *line)
{
	struct parser parser = { pool, config, 1 };
	const char *problem;

	*config = (struct config){ 20, 0.5, .mqtt = { .prefix = "siko", .rate = 5 } };
	for (int i = 0; i < MOST_SLOTS; i++)
		config->slots[i].dimension = DIMENSIONS;

	problem = read_lines(&parser, bytes, len) ?: check_slots(&parser) ?: check_whole(&parser);
	*line = parser.line;

	default_to(&config->modbus.at, parser.section_lines[MODBUS], 502);
	default_to(&config->http.at, parser.section_lines[HTTP], 8080);
	default_to(&config->mqtt.at, parser.section_lines[MQTT],
		   config->mqtt.ca_file ? 8883 : 1883);

	return problem;
}
