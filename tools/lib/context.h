/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The context, and the functions that report errors and notes to the library's user. */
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
 * @only_device: if not NULL, only axes on the IIO device with this id, name or label are "wanted";
 *	see search.h. The caller owns the string.
 * @timeout_ms: see siko_context_set_timeout()
 * @error: the message for the last failure
 * @note_handler: see siko_context_set_note_handler(); may be NULL
 * @note_data: the last argument of @note_handler
 * @stored_note_kind: the kind of the note that a change has been stored. sikoctl makes it
 *	a warning, because scripts expect nothing but the position on its standard output.
 * @before_change: called when a change to the settings has passed its checks, just before
 *	the first write; or NULL
 * @remote: libiio's connection, or NULL
 * @has_lost_remote: @remote broke or timed out. It must not be used again, because a late reply
 *	would be taken for the reply to the next request.
 * @axes: every axis that any search has found, starting with the axes of the last search
 * @axis_count: the number of @axes
 * @present: how many of @axes the last search found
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

/* Whether @error means that the user's input was wrong, in which case nothing was changed */
static inline bool is_bad_input(int error)
{
	return error == -EINVAL || error == -ERANGE || error == -ENXIO;
}

#endif
