// SPDX-License-Identifier: LGPL-2.1-or-later

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../common/atomic-file.h"
#include "../settings/call.h"
#include "../text/number.h"
#include "../text/quote.h"
#include "active.h"

#define FIRST_LINE	"sikoctl-active-recipe 1"
#define LAST_LINE	"end"
#define DIGITS		15
#define MOST_BYTES	(256 * 1024)

/* The file is replaced and never changed, so one read gets all of it. */
static int read_open_file(struct pool *pool, int fd, const char **text)
{
	struct stat file;
	char *bytes;

	if (fstat(fd, &file))
		return -errno;
	if (!S_ISREG(file.st_mode) || file.st_size > MOST_BYTES)
		return -EBADMSG;

	bytes = pool_alloc(pool, file.st_size + 1, 1);
	if (!bytes)
		return -ENOMEM;
	if (read(fd, bytes, file.st_size) < 0)
		return -errno;
	*text = bytes;

	return 0;
}

/*
 * Follow no link and do not block, because a member of the group siko could leave a link or a FIFO
 * there for root to open.
 */
static int read_file(struct pool *pool, const char **text)
{
	int ret, fd = open(ACTIVE_FILE, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);

	*text = NULL;
	if (fd < 0)
		return errno == ENOENT ? 0 : errno == ELOOP ? -EBADMSG : -errno;

	ret = read_open_file(pool, fd, text);
	close(fd);

	return ret;
}

static int fail_as_damaged(struct siko_context *context)
{
	return context_fail(context, -EBADMSG,
			    "%s is damaged, or from a later release; load a recipe again",
			    ACTIVE_FILE);
}

int active_read(struct siko_context *context, struct pool *pool, const char **text)
{
	int ret = read_file(pool, text);

	if (ret == -EBADMSG)
		return fail_as_damaged(context);

	return ret ? context_fail(context, not_bad_input(ret), ACTIVE_FILE ": %s", strerror(-ret)) :
		     0;
}

bool active_differs(const char *text)
{
	SCOPED_POOL pool = { };
	const char *now;

	return read_file(&pool, &now) || (text && now ? strcmp(text, now) : text != now);
}

static bool take_word(char **line, const char *word)
{
	return !strcmp(strsep(line, " ") ?: "", word);
}

static bool take_number(char **line, double *number)
{
	const char *word = strsep(line, " ") ?: "";
	size_t len = strlen(word);

	*number = number_parse(word);

	return len && len < VALUE_SIZE && strspn(word, "-.0123456789") == len;
}

static bool take_unit(char **line, enum dimension *dimension)
{
	const char *word = strsep(line, " ") ?: "";

	for (*dimension = LENGTH; *dimension <= PIECES; ++*dimension) {
		if (!strcmp(word, display_unit(*dimension)))
			return true;
	}

	return false;
}

static bool parse_name(struct pool *pool, char *line, struct recipe *recipe)
{
	double number;

	if (!take_word(&line, "recipe") || !take_number(&line, &number) || !line || number < 1 ||
	    number > INT32_MAX)
		return false;

	recipe->number = number;
	recipe->name = printable(pool, line);

	return true;
}

static bool parse_target(struct pool *pool, char *line, struct recipe *recipe)
{
	struct siko_target target = { };

	if (!take_word(&line, "target") || !take_number(&line, &target.position) ||
	    !take_number(&line, &target.tolerance) || !take_unit(&line, &target.dimension) || !line)
		return false;

	target.label = printable(pool, line);
	recipe->targets = pool_extend(pool, recipe->targets, recipe->count, sizeof(target));
	if (recipe->targets)
		recipe->targets[recipe->count++] = target;

	return recipe->targets;
}

static bool parse_lines(struct pool *pool, char *rest, struct recipe *recipe)
{
	char *line;

	if (strcmp(strsep(&rest, "\n"), FIRST_LINE) ||
	    !parse_name(pool, strsep(&rest, "\n"), recipe))
		return false;

	while ((line = strsep(&rest, "\n")) && strcmp(line, LAST_LINE)) {
		if (!parse_target(pool, line, recipe))
			return false;
	}

	return line && recipe->count;
}

int active_parse(struct siko_context *context, struct pool *pool, const char *text,
		 struct recipe *recipe)
{
	struct recipe parsed = { };
	bool is_whole = !text || parse_lines(pool, pool_format(pool, "%s", text), &parsed);

	*recipe = (struct recipe){ };
	if (pool->exhausted)
		return context_out_of_memory(context);
	if (!is_whole)
		return fail_as_damaged(context);
	*recipe = parsed;

	return 0;
}

int active_load(struct siko_context *context, struct pool *pool, struct recipe *recipe)
{
	const char *text;

	*recipe = (struct recipe){ };

	return active_read(context, pool, &text) ?: active_parse(context, pool, text, recipe);
}

/* Write a number below 1e-12 as 0. It is a rounding error, and could take hundreds of decimals. */
static const char *number_text(struct pool *pool, double value)
{
	return number_significant(pool, DIGITS, fabs(value) < 1 / 1e12 ? 0 : value);
}

char *active_print(struct pool *pool, const struct recipe *recipe)
{
	char *text = pool_format(pool, FIRST_LINE "\nrecipe %d %s\n", recipe->number, recipe->name);

	for (int i = 0; i < recipe->count; i++) {
		const struct siko_target *target = &recipe->targets[i];

		text = pool_format(pool, "%starget %s %s %s %s\n", text,
				   number_text(pool, target->position),
				   number_text(pool, target->tolerance),
				   display_unit(target->dimension), target->label);
	}

	return pool_format(pool, "%s" LAST_LINE "\n", text);
}

bool active_is_writable(void)
{
	return !faccessat(AT_FDCWD, ACTIVE_FOLDER, W_OK, AT_EACCESS);
}

static int write_file(struct pool *pool, const struct recipe *recipe)
{
	const char *text = active_print(pool, recipe);

	if (pool->exhausted)
		return -ENOMEM;

	/*
	 * udev makes this folder writable for the group siko. If it is made here, only root can
	 * write to it.
	 */
	if (!mkdir(ACTIVE_FOLDER, 0755))
		chmod(ACTIVE_FOLDER, 0755);

	return write_with_mode(ACTIVE_FILE, 0644, text, strlen(text));
}

/* The removal lasts through a power cut only once the folder has been synced. */
static int remove_file(void)
{
	int folder;

	if (unlink(ACTIVE_FILE))
		return errno == ENOENT ? 0 : -errno;

	folder = open(ACTIVE_FOLDER, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (folder >= 0) {
		fsync(folder);
		close(folder);
	}

	return 0;
}

int active_write(struct siko_context *context, struct pool *pool, const struct recipe *recipe)
{
	int ret = recipe ? write_file(pool, recipe) : remove_file();

	if (!ret)
		return 0;

	return context_fail(context, not_bad_input(ret), "the active recipe stays: %s: %s%s",
			    ACTIVE_FOLDER, strerror(-ret),
			    geteuid() && (ret == -EACCES || ret == -ENOENT) ?
			    "; only root and the group siko may change it" : "");
}
