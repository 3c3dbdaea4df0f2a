// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "axis/remote.h"
#include "context.h"

/* A sensor's EEPROM write can take many seconds if the line is bad and other writes are queued. */
#define DEFAULT_TIMEOUT_MS	30000

struct siko_context *siko_context_new(const char *uri)
{
	struct siko_context *context = calloc(1, sizeof(*context));

	if (!context)
		return NULL;

	context->timeout_ms = DEFAULT_TIMEOUT_MS;
	if (!uri || !strcmp(uri, "local:"))
		return context;

	context->uri = strdup(uri);
	if (!context->uri) {
		free(context);
		return NULL;
	}

	return context;
}

void siko_context_free(struct siko_context *context)
{
	if (!context)
		return;

	if (context->remote)
		remote_disconnect(context);
	for (int i = 0; i < context->axis_count; i++)
		free(context->axes[i]);
	free(context->axes);
	free(context->uri);
	free(context);
}

const char *siko_context_error(const struct siko_context *context)
{
	return context->error;
}

void siko_context_set_timeout(struct siko_context *context, int timeout_ms)
{
	context->timeout_ms = timeout_ms;
	if (context->remote)
		remote_apply_timeout(context);
}

void siko_context_set_note_handler(struct siko_context *context,
				   void (*handler)(enum siko_note kind, const char *text,
						   void *data),
				   void *data)
{
	context->note_handler = handler;
	context->note_data = data;
}

int context_fail(struct siko_context *context, int error, const char *text, ...)
{
	char message[MESSAGE_SIZE];
	va_list args;

	va_start(args, text);
	vsnprintf(message, sizeof(message), text, args);
	va_end(args);
	snprintf(context->error, MESSAGE_SIZE, "%s", message);

	return error;
}

int context_out_of_memory(struct siko_context *context)
{
	return context_fail(context, -ENOMEM, "out of memory");
}

void context_note(struct siko_context *context, enum siko_note kind, const char *text, ...)
{
	char note[MESSAGE_SIZE];
	va_list args;

	if (!context->note_handler)
		return;

	va_start(args, text);
	vsnprintf(note, sizeof(note), text, args);
	va_end(args);
	context->note_handler(kind, note, context->note_data);
}
