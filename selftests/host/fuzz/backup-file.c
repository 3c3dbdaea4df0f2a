// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any settings file either parses or is refused with a line number. Any label, and any file that
 * parses, can be saved and read back.
 */

#include "../../../tools/lib/text/backup-file.h"
#include "fuzz.h"

static void check_saving(const struct backup *backup)
{
	SCOPED_POOL pool = { };
	struct backup again;
	size_t len;
	char *text = backup_print(&pool, backup, &len);

	assert(!backup_parse(&pool, &again, (u8 *)text, len));
	assert(again.count == backup->count);
	for (int i = 0; i < again.count; i++) {
		const struct backup_section *old = &backup->sections[i], *new = &again.sections[i];

		assert(!strcmp(new->label, old->label));
		assert(!strcmp(backup_port(new) ?: "", backup_port(old) ?: ""));
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	char *label = strndup((const char *)data, size);
	struct backup backup, made = { };
	SCOPED_POOL pool = { };

	if (backup_parse(&pool, &backup, data, size))
		assert(backup.line > 0);
	else
		check_saving(&backup);

	backup_put(&pool, backup_add_section(&pool, &made, label), BACKUP_PORT,
		   *label ? label : "/");
	check_saving(&made);
	free(label);

	return 0;
}
