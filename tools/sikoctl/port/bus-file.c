// SPDX-License-Identifier: GPL-2.0-only
/* Parsing and formatting the text of buses.conf. */

#include <strings.h>

#include "../../lib/port/stored-ports.h"
#include "../../lib/text/lines.h"
#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "../../lib/text/text-index.h"
#include "../cli/support.h"
#include "bus-file.h"

#define MAGIC		"sikoctl-buses"
#define LAST_LINE	"end"
#define REPLY_GAP	"reply-gap-us"

/**
 * struct parser - a file that is being parsed
 * @buses: the result
 * @ports: the ports so far
 * @labels: the labels so far
 * @lines_end: where the present bus's next line is kept
 * @comments_end: where the present bus's next comment is kept
 */
struct parser {
	struct buses *buses;
	struct text_index ports;
	struct text_index labels;
	char *lines_end;
	char *comments_end;
};

struct bus *buses_add(struct buses *buses, const char *port)
{
	buses->all = pool_extend(forever, buses->all, buses->count, sizeof(*buses->all));
	buses->all[buses->count] = (struct bus){ .port = port, .comments = "" };

	return &buses->all[buses->count++];
}

const char *buses_check_labels(const struct buses *buses, const struct bus *bus)
{
	for (const struct bus *other = buses->all; other < buses->all + buses->count; other++) {
		for (u32 i = 0; other != bus && i < other->described.count; i++) {
			const char *label = label_of(&other->described.sensors[i]);

			for (u32 j = 0; j < bus->described.count; j++) {
				if (same_text(label, label_of(&bus->described.sensors[j])))
					return format("the bus on %s has an axis '%s' too",
						      printable(forever, other->port),
						      printable(forever, label));
			}
		}
	}

	return NULL;
}

static const char *parse_port(struct parser *parser, const char *text)
{
	const char *port, *problem = parse_port_line(forever, text, &port);
	struct bus *bus;

	if (problem)
		return problem;
	if (text_index_add(forever, &parser->ports, port, 0))
		return "this port is in the file already";

	/* Step past the zero bytes that end the lines and the comments of the previous bus. */
	bus = buses_add(parser->buses, port);
	bus->lines = ++parser->lines_end;
	bus->comments = ++parser->comments_end;

	return NULL;
}

static const char *check_new_label(struct parser *parser, const struct bus *bus)
{
	const char *label = label_of(&bus->described.sensors[bus->described.count - 1]);

	if (!text_index_add(forever, &parser->labels, text_key(forever, label), 0))
		return NULL;

	return buses_check_labels(parser->buses, bus);
}

static const char *parse_gap(struct bus *bus, const char *text)
{
	char *end;
	long gap = strtol(text, &end, 10);

	if (bus->reply_gap_us)
		return "this bus has that setting already";
	if (!*text || *end || gap < 0 || gap > SIKONETZ3_MAX_REPLY_GAP_US)
		return format(REPLY_GAP " is a whole number up to %d", SIKONETZ3_MAX_REPLY_GAP_US);
	bus->reply_gap_us = gap;

	return NULL;
}

static const char *parse_entry(struct parser *parser, const char *text)
{
	const char *value = strchr(text, '=');
	struct buses *buses = parser->buses;
	struct bus *bus;

	if (*text == '[')
		return parse_port(parser, text);
	if (!value)
		return "expected ADDRESS = MODEL or [PORT]";
	if (!buses->count)
		return "a [PORT] must come first";

	bus = &buses->all[buses->count - 1];
	if (same_text(format("%.*s", (int)(value - text), text), REPLY_GAP))
		return parse_gap(bus, plain_text(forever, value + 1));

	return parse_sensor(text, &bus->described) ?: check_labels(&bus->described) ?:
	       check_new_label(parser, bus);
}

static const char *parse_header(const char *text)
{
	if (strncasecmp(text, MAGIC, strlen(MAGIC)))
		return "not a description of buses, which starts with '" MAGIC "'";
	if (!same_text(text + strlen(MAGIC), "1") && !same_text(text + strlen(MAGIC), "2"))
		return "this sikoctl reads only versions 1 and 2 of the format";

	return NULL;
}

static const char *check_last_bus(const struct buses *buses)
{
	if (buses->count && !buses->all[buses->count - 1].described.count)
		return "the bus before this line has no sensor";

	return NULL;
}

/* Keep each line as it was typed, so that storing one bus does not rewrite the other buses. */
static void keep_line(struct parser *parser, const char *line, const char *comment)
{
	if (*comment)
		parser->comments_end += sprintf(parser->comments_end, "%s\n", comment);
	if (*line && parser->buses->count)
		parser->lines_end += sprintf(parser->lines_end, "%s\n", line);
}

const char *buses_parse(struct buses *buses, const u8 *bytes, size_t len)
{
	bool started = false, ended = false;
	const char *problem = NULL, *line;
	struct parser parser = { buses };
	struct lines lines;

	lines_open(forever, &lines, bytes, len);
	/* Room for the whole file, and a zero byte for each line */
	parser.lines_end = pool_alloc(forever, lines.end - lines.rest + 1, 2);
	parser.comments_end = pool_alloc(forever, lines.end - lines.rest + 1, 2);
	*buses = (struct buses){ .comments = parser.comments_end };

	while (!problem && (line = lines_next(&lines))) {
		const char *comment, *text = bus_line_text(forever, line, &comment);

		buses->line = lines.number;
		if (lines.binary)
			return "a zero byte; save the file as UTF-8 or UTF-16";

		if (!*text) {
			line = comment;
		} else if (ended) {
			problem = "text after the '" LAST_LINE "' line";
		} else if (!started) {
			problem = parse_header(text);
		} else if (same_text(text, LAST_LINE)) {
			problem = check_last_bus(buses);
			ended = true;
			line = comment;
		} else {
			problem = (*text == '[' ? check_last_bus(buses) : NULL) ?:
				  parse_entry(&parser, text);
		}
		started |= *text;
		keep_line(&parser, line, comment);
	}

	if (problem || ended)
		return problem;

	return started ? "the '" LAST_LINE "' line is missing, so the file may be cut short" :
			 "the file is empty";
}

static void print_bus(FILE *file, const struct bus *bus)
{
	fprintf(file, "[%s]\n", bus->port);
	if (bus->reply_gap_us)
		fprintf(file, REPLY_GAP " = %u\n", bus->reply_gap_us);
	for (u32 i = 0; i < bus->described.count; i++)
		fprintf(file, "%s\n", format_sensor(&bus->described.sensors[i]));
	fputs(bus->comments, file);
}

/*
 * Return the version to write. A sikoctl that knows only version 1 would take calibration-required
 * for part of a label, so a file with that key gets version 2.
 */
static int lowest_version(const struct buses *buses)
{
	for (const struct bus *bus = buses->all; bus < buses->all + buses->count; bus++) {
		for (u32 i = 0; i < bus->described.count; i++) {
			if (bus->described.sensors[i].flags & SIKONETZ3_SENSOR_CALIBRATION_REQUIRED)
				return 2;
		}
	}

	return 1;
}

char *buses_format(const struct buses *buses)
{
	char *text;
	size_t len;
	FILE *file = open_memstream(&text, &len);

	if (!file)
		out_of_memory();

	fprintf(file, MAGIC " %d\n%s", lowest_version(buses), buses->comments ?: "");
	for (int i = 0; i < buses->count; i++) {
		fputc('\n', file);
		if (buses->all[i].lines)
			fputs(buses->all[i].lines, file);
		else
			print_bus(file, &buses->all[i]);
	}
	fputs("\n" LAST_LINE "\n", file);
	if (ferror(file) || fclose(file))
		out_of_memory();

	return text;
}
