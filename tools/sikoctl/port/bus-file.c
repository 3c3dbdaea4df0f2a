// SPDX-License-Identifier: GPL-2.0-only
#include <strings.h>

#include "../../lib/port/stored-ports.h"
#include "../../lib/text/lines.h"
#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "bus-file.h"

#define MAGIC		"sikoctl-buses"
#define LAST_LINE	"end"
#define REPLY_GAP	"reply-gap-us"

struct bus *buses_add(struct buses *buses, const char *port)
{
	buses->all = grow(buses->all, buses->count + 1, sizeof(*buses->all));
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

static const char *parse_port(struct buses *buses, const char *text)
{
	const char *port, *problem = parse_port_line(forever, text, &port);

	if (problem)
		return problem;
	for (int i = 0; i < buses->count; i++) {
		if (!strcmp(port, buses->all[i].port))
			return "this port is in the file already";
	}
	buses_add(buses, port)->lines = "";

	return NULL;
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

static const char *parse_entry(struct buses *buses, const char *text)
{
	const char *value = strchr(text, '=');
	struct bus *bus;

	if (*text == '[')
		return parse_port(buses, text);
	if (!value)
		return "expected ADDRESS = MODEL or [PORT]";
	if (!buses->count)
		return "a [PORT] must come first";

	bus = &buses->all[buses->count - 1];
	if (same_text(format("%.*s", (int)(value - text), text), REPLY_GAP))
		return parse_gap(bus, plain_text(forever, value + 1));

	return parse_sensor(text, &bus->described) ?: check_labels(&bus->described) ?:
	       buses_check_labels(buses, bus);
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

/* So that storing one bus leaves what was typed about the others */
static void keep_line(struct buses *buses, const char *line, const char *comment)
{
	struct bus *bus = buses->count ? &buses->all[buses->count - 1] : NULL;
	const char **comments = bus ? &bus->comments : &buses->comments;

	if (*comment)
		*comments = format("%s%s\n", *comments, comment);
	if (bus && *line)
		bus->lines = format("%s%s\n", bus->lines, line);
}

const char *buses_parse(struct buses *buses, const u8 *bytes, size_t len)
{
	bool started = false, ended = false;
	const char *problem = NULL, *line;
	struct lines lines;

	*buses = (struct buses){ .comments = "" };
	lines_open(forever, &lines, bytes, len);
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
				  parse_entry(buses, text);
		}
		started |= *text;
		keep_line(buses, line, comment);
	}

	if (problem || ended)
		return problem;

	return started ? "the '" LAST_LINE "' line is missing, so the file may be cut short" :
			 "the file is empty";
}

static char *format_bus(const struct bus *bus)
{
	char *text = format("[%s]\n", bus->port);

	if (bus->reply_gap_us)
		text = format("%s" REPLY_GAP " = %u\n", text, bus->reply_gap_us);
	for (u32 i = 0; i < bus->described.count; i++)
		text = format("%s%s\n", text, format_sensor(&bus->described.sensors[i]));

	return format("%s%s", text, bus->comments);
}

/* An older sikoctl would take calibration-required for part of a label, so it must refuse it. */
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
	char *text = format(MAGIC " %d\n%s", lowest_version(buses), buses->comments ?: "");

	for (int i = 0; i < buses->count; i++)
		text = format("%s\n%s", text, buses->all[i].lines ?: format_bus(&buses->all[i]));

	return format("%s\n" LAST_LINE "\n", text);
}
