/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A board, and how the library's parts tell its user of failures and notes. */
#ifndef SIKO_CONTEXT_H
#define SIKO_CONTEXT_H

#include <errno.h>

#include "../common/types.h"
#include "siko.h"

#define MESSAGE_SIZE	4096
#define VALUE_SIZE	256
#define DEVICE_ID_SIZE	32
#define MAX_GONE	16

/**
 * struct siko_context - a board
 * @uri: NULL for this board
 * @only_device: an IIO device's id, name or label, to which searches are limited; or NULL.
 *	The text stays the caller's.
 * @timeout_ms: see siko_context_set_timeout()
 * @error: the message for the last failure
 * @note_handler: or NULL
 * @note_data: its argument
 * @stored_note_kind: the kind of the note that a change has been stored. sikoctl makes it
 *	a warning, because scripts expect nothing but the position on its standard output.
 * @before_change: called when a change to the settings has passed its checks, just before
 *	the first write; or NULL
 * @remote: libiio's connection, or NULL
 * @has_lost_remote: @remote broke or timed out, and a late reply would pass for the next one
 * @axes: every axis that was ever found. The first @present are those of the last search.
 * @axis_count: how many
 * @present: see @axes
 * @gone: the ids of the devices that the last search saw but could not read
 * @gone_count: how many
 */
struct siko_context {
	char *uri;
	const char *only_device;
	int timeout_ms;
	char error[MESSAGE_SIZE];
	void (*note_handler)(enum siko_note kind, const char *text, void *data);
	void *note_data;
	enum siko_note stored_note_kind;
	void (*before_change)(void);
	struct iio_context *remote;
	bool has_lost_remote;
	struct siko_axis **axes;
	int axis_count;
	int present;
	char gone[MAX_GONE][DEVICE_ID_SIZE];
	int gone_count;
};

/* Set the context's message, and return @error. The arguments may include the old message. */
__printf(3, 4) int context_fail(struct siko_context *context, int error, const char *text, ...);
int context_out_of_memory(struct siko_context *context);
__printf(3, 4) void context_note(struct siko_context *context, enum siko_note kind,
				 const char *text, ...);

/* Whether a failure lay in what the user gave. Then nothing was changed. */
static inline bool is_bad_input(int error)
{
	return error == -EINVAL || error == -ERANGE || error == -ENXIO;
}

#endif
