// SPDX-License-Identifier: LGPL-2.1-or-later

#include "../axis/search.h"
#include "selection.h"

static int select_all(const struct call *call, struct selection *selection)
{
	struct siko_context *context = call->context;
	int ret = search_some_axes(context);
	struct siko_axis **axes;

	for (int i = 0; i < context->gone_count; i++)
		call_warn(call, "%s, or a part of it, has gone away", context->gone[i]);
	if (ret)
		return ret;

	axes = pool_alloc(call->pool, context->present, sizeof(*axes));
	if (!axes)
		return context_out_of_memory(context);

	*selection = (struct selection){ axes };
	for (int i = 0; i < context->present; i++) {
		if (context->axes[i]->wanted)
			axes[selection->count++] = context->axes[i];
	}

	return 0;
}

int select_axes(const struct call *call, struct siko_axis *const *axes, size_t count,
		struct selection *selection)
{
	int ret;

	if (!count)
		return select_all(call, selection);

	for (size_t i = 0; i < count; i++) {
		if (axes[i]->context != call->context)
			return context_fail(call->context, -EINVAL, "%s belongs to another context",
					    axes[i]->name);
	}

	ret = search_axes(call->context);
	for (size_t i = 0; i < count && !ret; i++)
		ret = axis_follow(axes[i]);
	*selection = (struct selection){ axes, count, true };

	return ret;
}

int select_axis(const struct call *call, struct siko_axis *axis)
{
	return search_axes(call->context) ?: axis_follow(axis);
}
