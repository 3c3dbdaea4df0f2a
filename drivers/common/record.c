// SPDX-License-Identifier: GPL-2.0-only
/* Packing a scan into a record: IIO's usual layout, followed by the status. */

#include <linux/bitmap.h>
#include <linux/limits.h>

#include "record.h"

size_t record_size(const struct record_layout *layout)
{
	unsigned int count = hweight_long(layout->axes);
	size_t size = count * (layout->wide ? sizeof(s64) : sizeof(s32));

	if (layout->has_timestamp)
		size = ALIGN(size, sizeof(s64)) + sizeof(s64);
	if (layout->has_status)
		size = ALIGN(size, sizeof(s64)) + sizeof(struct scan_status) +
		       ALIGN(count * sizeof(struct axis_status), sizeof(s64));
	if (layout->has_status && layout->synchronous)
		size += sizeof(s64);

	return size;
}

/* Pad with zeros from @end, a 4-byte boundary, to an 8-byte boundary. Return the new end. */
static void *record_pad(void *end)
{
	if (IS_ALIGNED((uintptr_t)end, sizeof(s64)))
		return end;

	*(u32 *)end = 0;

	return end + sizeof(u32);
}

/* Store a position, or the most negative number for a fault. Return the address after it. */
static void *record_put_position(void *to, const struct sample *sample, bool wide)
{
	if (wide) {
		*(s64 *)to = sample->status.fault ? S64_MIN : sample->counts;
		return to + sizeof(s64);
	}

	*(s32 *)to = sample->status.fault ? S32_MIN : sample->counts;

	return to + sizeof(s32);
}

/* @record is on an 8-byte boundary, and has room for RECORD_MAX_BYTES. */
void record_pack(void *record, const struct record_layout *layout, const struct scan *scan,
		 const struct record_extras *extras)
{
	struct scan_status *status;
	unsigned int i, count = 0;

	for_each_set_bit(i, &layout->axes, SCAN_MAX_AXES)
		record = record_put_position(record, &scan->samples[i], layout->wide);
	record = record_pad(record);

	if (layout->has_timestamp) {
		*(s64 *)record = extras->timestamp;
		record += sizeof(s64);
	}
	if (!layout->has_status)
		return;

	if (layout->synchronous) {
		*(s64 *)record = extras->instant;
		record += sizeof(s64);
	}
	status = record;
	status->latched = scan->latched;
	status->missed = extras->missed;
	status->dropped = extras->dropped;
	for_each_set_bit(i, &layout->axes, SCAN_MAX_AXES)
		status->axes[count++] = scan->samples[i].status;
	record_pad(&status->axes[count]);
}
