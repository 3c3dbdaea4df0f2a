// SPDX-License-Identifier: GPL-2.0-only
/*
 * pi-firmware DTB OVERLAY-FOLDER CONFIG.TXT: change DTB as a Raspberry Pi's firmware would.
 *
 * It follows the vendor's dtmerge, but only as far as our overlays need. Like the firmware, it cuts
 * long lines off and ignores an unknown parameter. Any other mistake ends it.
 *
 * libfdt's own fdt_overlay_apply() is of no use here, because the parameters rename nodes after
 * the labels have been resolved.
 */

#include "firmware.h"

#define TREE_SIZE	(1024 * 1024)
#define LINE_LIMIT	98

static void *load(const char *path)
{
	FILE *file = fopen(path, "r");
	void *tree = calloc(1, TREE_SIZE);

	if (!file || !tree || !fread(tree, 1, TREE_SIZE, file))
		err(1, "%s", path);
	fclose(file);
	must(fdt_open_into(tree, tree, TREE_SIZE), path);

	return tree;
}

static fdt32_t *cell_at(void *tree, int node, const char *name, int offset)
{
	int len;
	char *value = fdt_getprop_w(tree, node, name, &len);

	must(len, name);

	return (fdt32_t *)(value + offset);
}

/* @fixups is the node below __local_fixups__ that lists where @node holds phandles. */
static void shift_references(void *overlay, int node, int fixups, uint32_t shift)
{
	int property, child, len;
	const char *name;

	fdt_for_each_property_offset(property, overlay, fixups) {
		const fdt32_t *offsets = fdt_getprop_by_offset(overlay, property, &name, &len);

		for (int i = 0; i < len / 4; i++) {
			fdt32_t *cell = cell_at(overlay, node, name, fdt32_ld(&offsets[i]));

			fdt32_st(cell, fdt32_ld(cell) + shift);
		}
	}
	fdt_for_each_subnode(child, overlay, fixups) {
		name = fdt_get_name(overlay, child, NULL);
		shift_references(overlay, must(fdt_subnode_offset(overlay, node, name), name),
				 child, shift);
	}
}

/* Move the overlay's own phandles above those of the board. */
static void shift_phandles(void *overlay, const void *board)
{
	uint32_t shift, phandle;

	must(fdt_find_max_phandle(board, &shift), "phandles");
	for (int node = 0; node >= 0; node = fdt_next_node(overlay, node, NULL)) {
		phandle = fdt_get_phandle(overlay, node);
		if (phandle)
			fdt32_st(cell_at(overlay, node, "phandle", 0), phandle + shift);
	}
	shift_references(overlay, 0, must(fdt_path_offset(overlay, "/__local_fixups__"), "fixups"),
			 shift);
}

/* Every label must exist on the board, even one that only a dormant fragment uses. */
static void resolve_labels(void *overlay, const void *board)
{
	int symbols = must(fdt_path_offset(board, "/__symbols__"), "symbols");
	char path[PATH_SIZE], name[PATH_SIZE];
	int property, len, offset;
	const char *label;

	fdt_for_each_property_offset(property, overlay, fdt_path_offset(overlay, "/__fixups__")) {
		const char *uses = fdt_getprop_by_offset(overlay, property, &label, &len);
		const char *target = fdt_getprop(board, symbols, label, NULL);

		if (!target)
			errx(1, "the board has no label %s", label);
		for (const char *use = uses; use < uses + len; use += strlen(use) + 1) {
			if (sscanf(use, "%511[^:]:%511[^:]:%d", path, name, &offset) != 3)
				errx(1, "bad fixup %s", use);
			fdt32_st(cell_at(overlay, fdt_path_offset(overlay, path), name, offset),
				 fdt_get_phandle(board, fdt_path_offset(board, target)));
		}
	}
}

static void merge_node(void *board, int target, const void *overlay, int node)
{
	int property, child, copy, len;
	const char *name;

	fdt_for_each_property_offset(property, overlay, node) {
		const void *value = fdt_getprop_by_offset(overlay, property, &name, &len);

		must(fdt_setprop(board, target, name, value, len), name);
	}
	fdt_for_each_subnode(child, overlay, node) {
		name = fdt_get_name(overlay, child, NULL);
		copy = fdt_subnode_offset(board, target, name);
		if (copy < 0)
			copy = must(fdt_add_subnode(board, target, name), name);
		merge_node(board, copy, overlay, child);
	}
}

static void merge_overlay(void *board, void *overlay)
{
	int fragment, content, target;
	const char *path;

	fdt_for_each_subnode(fragment, overlay, 0) {
		content = fdt_subnode_offset(overlay, fragment, "__overlay__");
		if (content < 0)
			continue;

		path = fdt_getprop(overlay, fragment, "target-path", NULL);
		if (path) {
			target = fdt_path_offset(board, path);
		} else {
			fdt32_t *phandle = cell_at(overlay, fragment, "target", 0);

			target = fdt_node_offset_by_phandle(board, fdt32_ld(phandle));
		}
		if (target < 0)
			errx(1, "the board has no %s", path ?: "node for a fragment");
		merge_node(board, target, overlay, content);
	}
	free(overlay);
}

static void *load_overlay(const char *folder, const char *name, const void *board)
{
	char path[PATH_SIZE];
	void *overlay;

	snprintf(path, sizeof(path), "%s/%s.dtbo", folder, name);
	overlay = load(path);
	shift_phandles(overlay, board);
	resolve_labels(overlay, board);

	return overlay;
}

int main(int argc, char **argv)
{
	void *board, *overlay = NULL;
	char *line = NULL, *rest, *key;
	size_t room = 0;
	FILE *file;

	file = argc == 4 ? fopen(argv[3], "r") : NULL;
	if (!file)
		errx(2, "usage: pi-firmware DTB OVERLAY-FOLDER CONFIG.TXT");
	board = load(argv[1]);

	while (getline(&line, &room, file) > 0) {
		line[strcspn(line, "\r\n")] = 0;
		line[strnlen(line, LINE_LIMIT)] = 0;
		rest = line + strspn(line, " \t");
		key = strsep(&rest, "=");
		if (rest && !strcmp(key, "dtoverlay")) {
			if (overlay)
				merge_overlay(board, overlay);
			overlay = *rest ? load_overlay(argv[2], strsep(&rest, ","), board) : NULL;
		} else if (strcmp(key, "dtparam")) {
			continue;
		}
		/* Before the first overlay, the parameters are the board's own, which we lack. */
		while (overlay && rest)
			apply_parameter(overlay, strsep(&rest, ","));
	}
	if (overlay)
		merge_overlay(board, overlay);

	fdt_pack(board);
	file = fopen(argv[1], "w");
	if (!file || !fwrite(board, fdt_totalsize(board), 1, file) || fclose(file))
		err(1, "%s", argv[1]);

	return 0;
}
