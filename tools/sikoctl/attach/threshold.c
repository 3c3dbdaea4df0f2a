// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lowering a UART's receive threshold. A reply is shorter than the usual threshold, so the UART
 * would report the reply only after a time-out of four characters.
 */

#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "../cli/support.h"
#include "threshold.h"

static const char *attribute;
static int before;

static bool write_threshold(int bytes)
{
	FILE *file = fopen(attribute, "r+");

	if (!file)
		return false;
	fprintf(file, "%d\n", bytes);

	return !fclose(file);
}

static void put_back(void)
{
	if (!write_threshold(before) && errno != ENOENT)
		warn("cannot put %s back to %d", attribute, before);
}

void lower_receive_threshold(int fd)
{
	struct stat node;
	FILE *file;

	if (fstat(fd, &node))
		return;
	attribute = format("/sys/dev/char/%u:%u/rx_trig_bytes", major(node.st_rdev),
			   minor(node.st_rdev));
	file = fopen(attribute, "r");
	if (!file)
		return;
	if (fscanf(file, "%d", &before) != 1)
		before = 1;
	fclose(file);

	if (before == 1)
		return;
	if (write_threshold(1))
		atexit(put_back);
	else
		warn("the bus will be slower: cannot set %s to 1", attribute);
}
