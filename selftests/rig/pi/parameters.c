// SPDX-License-Identifier: GPL-2.0-only
/*
 * An overlay's parameters, for pi-firmware. Each parameter has a list of targets in __overrides__.
 * A target is a node's phandle and one of these texts:
 *
 *   NAME         a string property           NAME:4       the cell at that byte
 *   NAME?        a flag                      +1+2         with phandle 0: turn these fragments on
 *
 * After a name, =TEXT replaces the user's value, and {A=B,...} looks the value up.
 */

#include "firmware.h"

static unsigned long long number_of(const char *value)
{
	unsigned long long number;
	char *end;

	if (!strcmp(value, "on") || !strcmp(value, "off"))
		return !strcmp(value, "on");

	number = strtoull(value, &end, 0);
	if (*end)
		errx(1, "'%s' is no number", value);

	return number;
}

/* An entry "=TEXT" serves any other value, and an empty entry lets any other value pass. */
static const char *look_up(char *table, const char *value)
{
	const char *other = NULL;

	while (*table != '}') {
		char *key = table, *result = NULL, after;

		table += strcspn(table, "=,");
		if (*table == '=') {
			*table++ = 0;
			result = table + (*table == '\'');
			if (*table == '\'') {
				table = strchr(result, '\'');
				*table++ = 0;
			}
			table += strcspn(table, ",}");
		}
		after = *table;
		*table++ = 0;

		if (!*key)
			other = result ?: value;
		else if (!strcmp(key, value))
			return result;
		if (after == '}')
			break;
	}
	if (!other)
		errx(1, "'%s' is not one of the choices", value);

	return other;
}

static void turn_fragments_on(void *overlay, char *list)
{
	char path[PATH_SIZE];
	int node;

	while (*list == '+') {
		snprintf(path, sizeof(path), "/fragment@%ld/__dormant__", strtol(list, &list, 10));
		node = fdt_path_offset(overlay, path);
		if (node >= 0)
			must(fdt_set_name(overlay, node, "__overlay__"), path);
	}
}

static void set_string(void *overlay, int node, const char *name, const char *value)
{
	char text[PATH_SIZE], *end = text;

	while (*value) {
		if (sscanf(value, "\\x%2hhx", end) == 1)
			value += strlen("\\xNN");
		else
			*end = *value++;
		end++;
	}
	*end = 0;
	must(fdt_setprop_string(overlay, node, name, text), name);
}

static void set_cell(void *overlay, int node, const char *name, int offset, uint32_t number)
{
	const char *old_name = fdt_get_name(overlay, node, NULL);
	char new_name[PATH_SIZE];
	fdt32_t cells[8] = { };
	const void *old;
	int len;

	old = fdt_getprop(overlay, node, name, &len);
	if (old)
		memcpy(cells, old, len);
	cells[offset / 4] = cpu_to_fdt32(number);
	snprintf(new_name, sizeof(new_name), "%.*s@%x", (int)strcspn(old_name, "@"), old_name,
		 number);

	must(fdt_setprop(overlay, node, name, cells, len > offset ? len : offset + 4), name);
	if (!strcmp(name, "reg"))
		must(fdt_set_name(overlay, node, new_name), new_name);
}

static void apply_target(void *overlay, uint32_t phandle, char *target, const char *value)
{
	char *replacement = target + strcspn(target, "={"), *kind;
	int node;

	if (!phandle) {
		turn_fragments_on(overlay, target);
		return;
	}

	if (*replacement)
		value = *replacement == '=' ? replacement + 1 : look_up(replacement + 1, value);
	*replacement = 0;

	node = must(fdt_node_offset_by_phandle(overlay, phandle), target);
	kind = strpbrk(target, ":?");
	if (!kind) {
		set_string(overlay, node, target, value);
	} else if (*kind == ':') {
		*kind = 0;
		set_cell(overlay, node, target, atoi(kind + 1), number_of(value));
	} else {
		*kind = 0;
		if (number_of(value))
			must(fdt_setprop_empty(overlay, node, target), target);
		else
			fdt_delprop(overlay, node, target);
	}
}

void apply_parameter(void *overlay, char *parameter)
{
	const char *name = strsep(&parameter, "=");
	char targets[PATH_SIZE];
	const void *found;
	int len, size;

	found = fdt_getprop(overlay, fdt_path_offset(overlay, "/__overrides__"), name, &len);
	if (!found) {
		warnx("the parameter '%s' is unknown, and is ignored", name);
		return;
	}

	/* Each change moves the overlay's properties. */
	memcpy(targets, found, len);

	for (char *target = targets; target < targets + len; target += size) {
		size = sizeof(fdt32_t) + strlen(target + sizeof(fdt32_t)) + 1;
		apply_target(overlay, fdt32_ld((fdt32_t *)target), target + sizeof(fdt32_t),
			     parameter ?: "on");
	}
}
