// SPDX-License-Identifier: LGPL-2.1-or-later

#include <stdio.h>

#include "../axis/attribute.h"
#include "call.h"

int call_check_flags(const struct call *call, unsigned int known)
{
	if (call->flags & ~known)
		return context_fail(call->context, -EINVAL, "this call does not take the flags %#x",
				    call->flags & ~known);

	return 0;
}

int call_end(struct call *call, int result)
{
	if (call->pool->exhausted)
		return context_out_of_memory(call->context);
	if (result >= 0 && call->deferred_error)
		return context_fail(call->context, call->deferred_error, "%s",
				    call->deferred_message);

	return result;
}

void call_announce_change(const struct call *call)
{
	if (call->context->before_change)
		call->context->before_change();
}

int call_write(const struct call *call, const struct siko_axis *axis, const char *name,
	       const char *value)
{
	return call->pool->exhausted ? -ENOMEM : attribute_write(axis, name, value);
}

static __printf(3, 0) void note(const struct call *call, enum siko_note kind, const char *text,
				va_list args)
{
	char whole[MESSAGE_SIZE];

	/* The texts among the arguments may be empty if memory has run out. */
	if (call->pool->exhausted)
		return;

	vsnprintf(whole, sizeof(whole), text, args);
	context_note(call->context, kind, "%s", whole);
}

void call_report(const struct call *call, const char *text, ...)
{
	va_list args;

	va_start(args, text);
	note(call, SIKO_NOTE_RESULT, text, args);
	va_end(args);
}

void call_warn(const struct call *call, const char *text, ...)
{
	va_list args;

	va_start(args, text);
	note(call, SIKO_NOTE_WARNING, text, args);
	va_end(args);
}

void call_defer_failure(struct call *call, int error, const char *message)
{
	call_warn(call, "%s", message);
	call->deferred_error = error;
	call->deferred_message = message;
}
