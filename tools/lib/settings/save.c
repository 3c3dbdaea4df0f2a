// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../common/atomic-file.h"
#include "match.h"
#include "save.h"
#include "section.h"
#include "turn.h"
#include "validity.h"

#define EXPLANATION \
	" A bare number is in counts, metres or radians. One with a unit works too: 250 mm."
#define MODEL_IN_UTF16	"m\0o\0d\0e\0l"

static bool is_damaged(const struct store *store)
{
	return store->len && !store->backup.text;
}

/* An empty file, or a file of another kind, holds no settings that could be lost. */
static bool may_hold_settings(const struct store *store)
{
	if (store_is_default(store))
		return store->len || !access(SETTINGS_FILE ".bak", F_OK);

	return memmem(store->bytes, store->len, BACKUP_MODEL, strlen(BACKUP_MODEL)) ||
	       memmem(store->bytes, store->len, MODEL_IN_UTF16, sizeof(MODEL_IN_UTF16) - 1);
}

static int refuse_damaged_file(const struct store *store, const char *problem)
{
	const struct call *call = store->call;
	const char *copy = pool_format(call->pool, "%s.bak", store->path);

	return context_fail(call->context, -EINVAL,
			    "nothing is saved: %s; mend the file, %sor start anew with --force",
			    problem, access(copy, F_OK) ? "" :
			    pool_format(call->pool, "go back to %s, ", copy));
}

int save_begin(struct store *store)
{
	const struct call *call = store->call;
	const char *problem = store_load(store);

	if (store->error && store->error != -ENOENT)
		return context_fail(call->context, not_bad_input(store->error),
				    "nothing is saved: %s", problem);
	if (problem && !store->error && may_hold_settings(store) && !(call->flags & SIKO_FORCE))
		return refuse_damaged_file(store, problem);
	if (problem)
		store->backup = (struct backup){ };
	match_sections(store);

	return 0;
}

/* The text is parsed once more, so that no file is written that could not be restored. */
static int print_file(struct store *store, const char **text)
{
	const struct call *call = store->call;
	struct backup check;
	const char *problem;
	size_t len;

	if (!store->backup.text)
		backup_comment(call->pool, &store->backup.head, EXPLANATION);
	*text = backup_print(call->pool, &store->backup, &len);
	if (len >= STORE_SIZE_LIMIT)
		return context_fail(call->context, -ECANCELED,
				    "nothing is saved, as the file would be too large; %s",
				    STORE_SIZE_RULE);
	problem = backup_parse(call->pool, &check, (const u8 *)*text, len);
	if (problem)
		return context_fail(call->context, -ECANCELED,
				    "nothing is saved, as line %d would be wrong: %s", check.line,
				    problem);

	return 0;
}

static int write_file(const struct call *call, const char *path, const void *bytes, size_t len)
{
	int ret = call->pool->exhausted ? -ENOMEM : write_atomically(path, bytes, len);

	if (ret)
		return context_fail(call->context, not_bad_input(ret), "nothing is saved: %s: %s",
				    path, strerror(-ret));

	return 0;
}

/* A damaged file is kept under a name of its own, so that FILE.bak stays the last good one. */
static int keep_old_file(const struct store *store)
{
	const char *ending = is_damaged(store) && may_hold_settings(store) ? "damaged" : "bak";
	const char *copy = pool_format(store->call->pool, "%s.%s", store->path, ending);
	int ret = write_file(store->call, copy, store->bytes, store->len);
	struct stat file;

	if (ret)
		return ret;
	if (!stat(store->path, &file))
		chmod(copy, file.st_mode & 0777);
	if (is_damaged(store))
		call_warn(store->call, "what was in %s is kept in %s", store->path, copy);

	return 0;
}

static int replace_file(struct store *store)
{
	const char *text;
	int ret = print_file(store, &text);

	if (ret || (strlen(text) == store->len && !memcmp(text, store->bytes, store->len)))
		return ret;
	if (store->len)
		ret = keep_old_file(store);

	return ret ?: write_file(store->call, store->path, text, strlen(text));
}

int save_changed_axis(struct store *store, const struct siko_axis *axis, bool calibrated)
{
	const char *problem = section_update(store, axis, calibrated);
	int ret;

	if (problem)
		return context_fail(axis->context, -ECANCELED,
				    "%s: the change is made, but not stored: %s", axis->name,
				    problem);

	ret = replace_file(store);
	if (ret)
		return ret;
	validity_note_stored(store, axis, calibrated);
	context_note(axis->context, axis->context->stored_note_kind, "%s: stored in %s", axis->name,
		     store->path);

	return 0;
}

/*
 * Update the section of each selected axis, and list the updated axes in @saved. Return how many
 * axes were left out, or fail if all were.
 */
static int update_sections(struct store *store, const struct selection *selection,
			   struct selection *saved)
{
	struct siko_axis **axes = pool_alloc(store->call->pool, selection->count, sizeof(*axes));

	*saved = (struct selection){ axes };
	if (!axes)
		return context_out_of_memory(store->call->context);

	for (size_t i = 0; i < selection->count; i++) {
		struct siko_axis *axis = selection->axes[i];
		const char *problem = section_update(store, axis, false);

		if (problem)
			call_warn(store->call, "%s is not saved: %s", axis->name, problem);
		else
			axes[saved->count++] = axis;
	}
	if (!saved->count)
		return context_fail(store->call->context, -ECANCELED, "nothing is saved");

	return selection->count - saved->count;
}

int save_as_text(struct call *call, const struct selection *selection, const char **text)
{
	struct store store = { call, "-" };
	SCOPED_LOCKS locks = { call };
	struct selection saved;
	int left_out;

	left_out = turn_take(&locks, NULL, selection) ?: update_sections(&store, selection, &saved);

	return left_out < 0 ? left_out : print_file(&store, text) ?: left_out;
}

static int save_in_file(struct store *store, const struct selection *selection)
{
	SCOPED_LOCKS locks = { store->call };
	struct selection saved;
	int left_out, ret;

	ret = turn_take(&locks, store, selection) ?: save_begin(store);
	if (ret)
		return ret;
	left_out = update_sections(store, selection, &saved);
	ret = left_out < 0 ? left_out : replace_file(store);
	if (ret)
		return ret;

	for (size_t i = 0; i < saved.count && store_is_default(store); i++)
		validity_note_stored(store, saved.axes[i], false);
	call_report(store->call, "saved %zu %s in %s", saved.count,
		    saved.count == 1 ? "axis" : "axes", store->path);

	/* A device that cannot be read counts as one axis that was left out. */
	return left_out + (selection->named ? 0 : store->call->context->gone_count);
}

int siko_save(struct siko_context *context, const char *path, struct siko_axis *const *axes,
	      size_t count, unsigned int flags)
{
	SCOPED_POOL pool = { };
	struct call call = { context, &pool, flags };
	struct store store = { &call, path };
	struct selection selection;
	int ret;

	ret = call_check_flags(&call, SIKO_FORCE) ?: store_find(&store) ?:
	      select_axes(&call, axes, count, &selection);

	return call_end(&call, ret ?: save_in_file(&store, &selection));
}
