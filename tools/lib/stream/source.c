// SPDX-License-Identifier: LGPL-2.1-or-later

#include <string.h>
#include <unistd.h>

#include "../axis/attribute.h"
#include "../axis/backend.h"
#include "../axis/faults.h"
#include "../axis/search.h"
#include "../axis/trigger.h"
#include "../wait.h"
#include "source.h"

/* Look for a remote device less often, because each attempt makes a new connection. */
#define REMOTE_RETRY_INTERVAL	SECOND

static struct siko_context *context_of(const struct source *source)
{
	return source->traces->axis->context;
}

static int slot_of(const struct feed *feed, const struct siko_axis *axis)
{
	int slot = feed->count - 1;

	while (slot >= 0 && feed->axes[slot] != axis)
		slot--;

	return slot;
}

/* The feed gets the axes that are there, each once and in order of address. */
static void choose_axes(struct source *source)
{
	struct feed *feed = &source->feed;

	feed->count = 0;
	for_each_trace_of(source, trace) {
		struct siko_axis *axis = trace->axis;
		int slot = feed->count;

		if (slot_of(feed, axis) >= 0 || !backend_of(axis->context)->is_present(axis) ||
		    (feed->count && !same_device(axis, feed->axes[0])))
			continue;
		for (; slot && feed->axes[slot - 1]->address > axis->address; slot--)
			feed->axes[slot] = feed->axes[slot - 1];
		feed->axes[slot] = axis;
		feed->count++;
	}
}

static int choose_trigger(struct source *source)
{
	const struct siko_axis *axis = source->feed.axes[0];
	char old[VALUE_SIZE];
	int ret = trigger_read(axis, old);

	if (!ret && source->wanted_trigger) {
		ret = attribute_write(axis, NAME_TRIGGER, source->wanted_trigger);
		if (!ret && !*source->old_trigger)
			memcpy(source->old_trigger, old, VALUE_SIZE);
	}
	ret = ret ?: trigger_read(axis, source->trigger);
	source->feed.has_trigger = strcmp(source->trigger, TRIGGER_CLOCK);

	return ret ? attribute_fail(axis, NAME_TRIGGER, ret) : 0;
}

int source_prepare(struct source *source)
{
	choose_axes(source);
	if (!source->feed.count)
		return context_fail(context_of(source), -ENOENT, "%s",
				    siko_fault_advice(FAULT_GONE));

	return choose_trigger(source);
}

static void forget_scans(struct source *source)
{
	source->next = source->end;
	source->feed_missed = 0;
	source->feed_dropped = 0;
	source->is_silent = false;
}

int source_start(struct source *source)
{
	struct feed *feed = &source->feed;

	for_each_trace_of(source, trace) {
		trace->slot = slot_of(feed, trace->axis);
		trace->has_scale = false;
		tracker_prepare(&trace->tracker, trace->axis, source->period);
	}
	forget_scans(source);

	return context_of(source)->uri ? remote_feed_start(feed) : local_feed_start(feed);
}

void source_stop(struct source *source)
{
	if (source_is_gone(source))
		return;

	if (context_of(source)->uri)
		remote_feed_stop(&source->feed);
	else
		local_feed_stop(&source->feed);
}

void source_close(struct source *source)
{
	const struct siko_axis *axis = source->feed.axes[0];
	int ret;

	source_stop(source);
	if (!*source->old_trigger)
		return;

	/*
	 * A local device that has gone needs no warning, as it comes back with its default trigger.
	 */
	ret = attribute_write(axis, NAME_TRIGGER, source->old_trigger);
	if (ret && (ret != -ENOENT || axis->context->uri))
		context_note(axis->context, SIKO_NOTE_WARNING,
			     "%s: its trigger stays %s, and was %s: %s", axis->name,
			     source->trigger, source->old_trigger,
			     error_advice(axis->context, ret));
}

static void schedule_retry(struct source *source)
{
	source->retry_at = now_ns() +
			   (context_of(source)->uri ? REMOTE_RETRY_INTERVAL : RETRY_INTERVAL);
}

void source_retry(struct source *source)
{
	if (!source_is_gone(source) || now_ns() < source->retry_at)
		return;

	source->back_at = source_now(source);
	/* Finding the device again must not hold the stream up. */
	source->feed.patience = 0;
	if (search_axes(context_of(source)) || source_prepare(source) || source_start(source))
		schedule_retry(source);
}

s64 source_now(const struct source *source)
{
	return clock_ns(CLOCK_BOOTTIME) + source->lead;
}

static void *record_at(struct source *source, size_t offset)
{
	return (void *)source->queue + offset;
}

static void lose_device(struct source *source)
{
	source->gone_at = source->gone_at ?: source_now(source);
	source_stop(source);
	schedule_retry(source);
	for_each_trace_of(source, trace) {
		struct siko_reading gone = { FAULT_GONE };

		tracker_see(&trace->tracker, trace->axis, &gone);
	}
}

void source_change_rate(struct source *source, double rate)
{
	source->feed.rate = rate;
	forget_scans(source);
	if (!source_is_gone(source) && local_feed_change_rate(&source->feed))
		lose_device(source);
}

static void refill(struct source *source)
{
	const struct feed *feed = &source->feed;
	size_t size = record_size(feed);
	ssize_t len = read(feed->fd, source->queue, QUEUE_BYTES / size * size);

	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return;
	if (len <= 0 || len % size) {
		lose_device(source);
		return;
	}

	source->next = 0;
	source->end = len;
	/*
	 * Estimate a remote board's clock from its newest scan. Skip that if the queue was filled,
	 * because newer scans may then be waiting.
	 */
	if (feed->pump && len + size <= QUEUE_BYTES)
		source->lead = record_status(feed, record_at(source, len - size))->latched -
			       clock_ns(CLOCK_BOOTTIME);
}

bool source_peek(struct source *source, s64 *instant)
{
	if (source->next == source->end && !source_is_gone(source))
		refill(source);
	if (source->next == source->end)
		return false;

	*instant = record_instant(&source->feed, record_at(source, source->next));

	return true;
}

void source_skip(struct source *source)
{
	source->next += record_size(&source->feed);
}

/*
 * Get the scale that belongs to a scan with this @revision, and read it again only when the
 * revision changes. That read does not wait for the bus, as the driver knows the scale once scans
 * succeed. The scale is refused if the device has been replaced since the scan, which can happen to
 * a slow reader: the new device may have another scale.
 */
static bool find_scale(struct trace *trace, uint16_t revision)
{
	struct siko_axis *axis = trace->axis;

	if (trace->has_scale && revision == trace->scale_revision)
		return true;

	trace->scale_revision = revision;
	trace->has_scale = axis->device.instance == trace->tracker.instance &&
			   !attribute_read_scale(axis, &trace->scale) &&
			   backend_of(axis->context)->is_present(axis);

	return trace->has_scale;
}

static void decode(struct trace *trace, void *record)
{
	const struct feed *feed = &trace->source->feed;
	const struct scan_status *scan = record_status(feed, record);
	struct siko_reading *reading = &trace->taken;
	const struct axis_status *status;

	*reading = (struct siko_reading){ FAULT_GONE, scan->latched };
	if (trace->slot < 0)
		return;

	status = &scan->axes[trace->slot];
	if (status->fault) {
		reading->fault = status->fault < POSITION_FAULTS ?
				 position_faults[status->fault].name : FAULT_UNREADABLE;
		return;
	}

	reading->fault = find_scale(trace, status->revision) ? NULL : FAULT_UNREADABLE;
	reading->counts = feed->width == sizeof(s64) ? ((s64 *)record)[trace->slot] :
						       ((s32 *)record)[trace->slot];
	reading->scale = trace->scale;
	reading->warns = status->flags & AXIS_STATUS_WARNING;
	reading->revision = status->revision;
	if (status->flags & AXIS_STATUS_IN_DOUBT)
		trace->tracker.motion.lost_track = true;
}

void source_take(struct source *source)
{
	void *record = record_at(source, source->next);
	const struct scan_status *status = record_status(&source->feed, record);
	u32 dropped = status->dropped - source->feed_dropped;
	bool lacks_scale = false;

	source_skip(source);
	source->taken_at = status->latched;
	source->gone_at = 0;
	source->is_unused = true;
	source->is_silent = false;
	source->missed += (u32)(status->missed - source->feed_missed);
	source->dropped += dropped;
	source->feed_missed = status->missed;
	source->feed_dropped = status->dropped;

	for_each_trace_of(source, trace) {
		if (dropped)
			trace->tracker.speed.count = 0;
		decode(trace, record);
		tracker_see(&trace->tracker, trace->axis, &trace->taken);
		lacks_scale |= trace->slot >= 0 && !trace->has_scale;
	}

	/*
	 * The scale cannot be read without a new connection, so treat the device as lost to get
	 * one.
	 */
	if (lacks_scale && context_of(source)->has_lost_remote)
		lose_device(source);
}
