// SPDX-License-Identifier: GPL-2.0-only
/*
 * Comparing readings with the limits. An axis with an enabled limit is sampled even if no buffer
 * is enabled, and sends these IIO events:
 *
 *   thresh, rising or falling   the axis has reached that limit
 *   change, falling             the axis has lost its position
 *   change, rising              the axis has a position again
 */

#include <linux/iio/events.h>

#include "attribute.h"
#include "limits.h"
#include "scale.h"
#include "timestamp.h"

/*
 * The IIO core queues 16 events and drops any more, so a loose contact could crowd out the event
 * of a limit. Therefore, after FLAPPING_LOSSES losses in quick succession, the position is
 * announced as back only once it has been steady for STEADY_MS, or has reached a limit.
 */
#define FLAPPING_LOSSES	4
#define STEADY_MS	1000

/* Enabling either limit enables the change events too, so they have no enable file. */
const struct iio_event_spec limits_events[LIMIT_EVENTS] = {
	[LIMIT_RISING] = {
		.type = IIO_EV_TYPE_THRESH,
		.dir = IIO_EV_DIR_RISING,
		.mask_separate = BIT(IIO_EV_INFO_ENABLE),
	},
	[LIMIT_FALLING] = {
		.type = IIO_EV_TYPE_THRESH,
		.dir = IIO_EV_DIR_FALLING,
		.mask_separate = BIT(IIO_EV_INFO_ENABLE),
	},
	[LIMIT_POSITION_BACK] = { .type = IIO_EV_TYPE_CHANGE, .dir = IIO_EV_DIR_RISING },
	[LIMIT_POSITION_LOST] = { .type = IIO_EV_TYPE_CHANGE, .dir = IIO_EV_DIR_FALLING },
};

static void limits_send(struct limits *limits, unsigned int event, ktime_t at)
{
	iio_push_event(limits->indio_dev,
		       IIO_UNMOD_EVENT_CODE(limits->chan->type, limits->chan->channel,
					    limits_events[event].type, limits_events[event].dir),
		       timestamp_for_user(limits->indio_dev, at));
}

/* Set a flag that the sysfs file "limit" shows, and wake the programs that poll that file. */
static void limits_set_state(struct limits *limits, bool *flag, bool value)
{
	if (*flag == value)
		return;

	*flag = value;
	attribute_notify(&limits->state_file);
}

static void limits_announce_position(struct limits *limits, ktime_t latched)
{
	if (limits->lost)
		limits_send(limits, LIMIT_POSITION_BACK, latched);
	limits->lost = false;
}

static void limits_compare(struct limits *limits, unsigned int direction, s64 counts,
			   ktime_t latched)
{
	struct limit *limit = &limits->each[direction];
	s64 beyond = direction == LIMIT_RISING ? counts - limit->value : limit->value - counts;

	if (beyond < -limit->hysteresis)
		limits_set_state(limits, &limit->reached, false);
	if (beyond < 0 || !limit->enabled || limit->reached)
		return;

	limits_announce_position(limits, latched);
	limits_send(limits, direction, latched);
	limits_set_state(limits, &limit->reached, true);
	limits->crossings++;
	attribute_notify(&limits->count_file);
}

/* Call this for each reading that gave a position. @counts is the position that the user gets. */
void limits_see_position(struct limits *limits, s64 counts, ktime_t latched)
{
	if (!READ_ONCE(limits->watched))
		return;

	guard(spin)(&limits->lock);
	if (!limits->watched || limits->gone)
		return;

	if (limits->losses && ktime_ms_delta(latched, limits->failed_at) >= STEADY_MS)
		limits->losses = 0;
	if (limits->losses < FLAPPING_LOSSES)
		limits_announce_position(limits, latched);

	limits_compare(limits, LIMIT_RISING, counts, latched);
	limits_compare(limits, LIMIT_FALLING, counts, latched);
	limits_set_state(limits, &limits->known, true);
}

/* Call this for each reading that gave no position. */
void limits_see_fault(struct limits *limits)
{
	guard(spin)(&limits->lock);
	if (!limits->watched || limits->gone)
		return;

	limits->failed_at = ktime_get_boottime();
	limits_set_state(limits, &limits->known, false);
	if (limits->lost)
		return;

	limits->lost = true;
	limits->losses++;
	limits_send(limits, LIMIT_POSITION_LOST, limits->failed_at);
}

/* The device is going away. Send a last event if @send_event is set, and no events after that. */
void limits_see_removal(struct limits *limits, bool send_event)
{
	guard(spin)(&limits->lock);
	limits->gone = true;
	if (send_event)
		limits_send(limits, LIMIT_POSITION_LOST, ktime_get_boottime());
}

/* Forget the limit's state. If the axis is beyond the limit, the next reading sends the event. */
static void limits_start_over(struct limits *limits, struct limit *limit)
{
	limit->reached = false;
	limits->known = false;
	attribute_notify(&limits->state_file);
}

void limits_enable(struct limits *limits, struct limit *limit, bool enable)
{
	guard(spin)(&limits->lock);
	if (limit->enabled == enable)
		return;

	WRITE_ONCE(limit->enabled, enable);
	WRITE_ONCE(limits->watched,
		   limits->each[LIMIT_RISING].enabled || limits->each[LIMIT_FALLING].enabled);
	limits_start_over(limits, limit);
	if (!limits->watched) {
		limits->lost = false;
		limits->losses = 0;
	}
}

void limits_move(struct limits *limits, struct limit *limit, s64 value)
{
	guard(spin)(&limits->lock);
	if (limit->value != value && limit->enabled)
		limits_start_over(limits, limit);
	limit->value = value;
}

/*
 * Convert the limits when the size of a count changes from @from to @to. The rising limit is
 * rounded down and the falling limit up, so that rounding never makes a limit trip later.
 */
void limits_rescale(struct limits *limits, u64 from, u64 to)
{
	struct limit *rising = &limits->each[LIMIT_RISING], *falling = &limits->each[LIMIT_FALLING];

	guard(spin)(&limits->lock);
	rising->value = -rescale_up(-rising->value, from, to, LIMIT_MAX_COUNTS);
	falling->value = rescale_up(falling->value, from, to, LIMIT_MAX_COUNTS);
	rising->hysteresis = rescale_up(rising->hysteresis, from, to, LIMIT_MAX_COUNTS);
	falling->hysteresis = rescale_up(falling->hysteresis, from, to, LIMIT_MAX_COUNTS);
}
