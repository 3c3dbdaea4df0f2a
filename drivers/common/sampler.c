// SPDX-License-Identifier: GPL-2.0-only
/* Starting and stopping the sampler, as the buffers and the limits need it. */

#include <linux/iio/buffer.h>
#include <linux/iio/trigger_consumer.h>
#include <linux/iio/triggered_buffer.h>
#include <linux/interrupt.h>
#include <linux/kthread.h>
#include <linux/math64.h>

#include "../portable/ticks.h"
#include "sampler.h"

static irqreturn_t sampler_trigger_handler(int irq, void *data)
{
	struct iio_poll_func *poll = data;
	struct sampler *sampler = iio_device_get_drvdata(poll->indio_dev);

	triggers_add(&sampler->triggers, TRIGGERS_FROM_CORE, ktime_get_boottime());
	iio_trigger_notify_done(poll->indio_dev->trig);

	return IRQ_HANDLED;
}

static void sampler_stop(struct sampler *sampler)
{
	if (!sampler->thread)
		return;

	kthread_stop(sampler->thread);
	sampler->thread = NULL;
	if (sampler->ops->stop)
		sampler->ops->stop(sampler->indio_dev);
}

static void sampler_begin(struct sampler *sampler)
{
	sample_clock_restart(&sampler->clock);
	if (sampler->ops->start)
		sampler->ops->start(sampler->indio_dev);
}

static int sampler_start(struct sampler *sampler)
{
	struct iio_dev *indio_dev = sampler->indio_dev;
	struct task_struct *thread;

	if (sampler->closed)
		return -ENODEV;

	thread = kthread_create(sampler_thread, sampler, "%s/%d", indio_dev->name,
				iio_device_id(indio_dev));
	if (IS_ERR(thread))
		return PTR_ERR(thread);

	sampler->thread = thread;
	sampler_begin(sampler);
	wake_up_process(thread);

	return 0;
}

/* A user of the clock that wants @axes read at least every @gap_ns */
static struct clock_wish sampler_wish_for_gap(unsigned long axes, u64 gap_ns)
{
	return (struct clock_wish){ axes, div64_u64(MICROHERTZ_NS, gap_ns) + 1 };
}

/*
 * The gap to ask the clock for, on behalf of the followed axes. A scan that gives way can be
 * late by its own length, so that length is taken off.
 */
static u64 sampler_followed_gap(const struct sampler *sampler)
{
	u64 gap_ns = U64_MAX, scan_ns = sampler->timing.shortest_ns;
	unsigned int i;

	for_each_set_bit(i, &sampler->followed, SCAN_MAX_AXES)
		gap_ns = min(gap_ns, sampler->longest_gap_ns[i]);

	return max(gap_ns, 2 * scan_ns) - scan_ns;
}

/* Tell the readers and the clock who needs scans now. The sampler is locked. */
static void sampler_update_users(struct sampler *sampler)
{
	unsigned long running = sampler->streams.running, standby, limited = sampler->watched;
	enum trigger_source source = sampler->triggers.source;
	bool punctual = source == TRIGGERS_FROM_PIN;
	struct sample_clock *clock = &sampler->clock;
	struct clock_wish wish;
	unsigned int i;

	readers_set_scanned(&sampler->readers,
			    sampler->streamed | sampler->watched | sampler->followed);

	for (i = 0; i < STREAMS; i++) {
		wish = running & BIT(i) ? stream_wish(&sampler->streams.each[i]) :
					  (struct clock_wish){ };
		punctual |= source && wish.synchronous;
		sample_clock_set_user(clock, i, source ? (struct clock_wish){ } : wish);
	}
	WRITE_ONCE(sampler->punctual, punctual);

	standby = punctual ? sampler->streamed : 0;
	/*
	 * A scan of several axes freezes every sensor on a bus. A sensor that the scan left out
	 * would stay frozen, and would not be ready for the next trigger.
	 */
	if (hweight_long(limited) > 1)
		limited |= standby;
	sample_clock_set_user(clock, CLOCK_USER_LIMITS, (struct clock_wish){ limited });

	wish = sampler_wish_for_gap(sampler->followed, sampler_followed_gap(sampler));
	sample_clock_set_user(clock, CLOCK_USER_FOLLOWED, wish);
	/* Use three quarters of the longest rest, to leave time for a late scan. */
	wish = sampler_wish_for_gap(standby, sampler->ops->longest_rest_ns / 4 * 3);
	sample_clock_set_user(clock, CLOCK_USER_STANDBY, wish);
}

/* Add an axis to @axes, or take it out. The sampler is locked. The streams go on undisturbed. */
static int sampler_assign(struct sampler *sampler, unsigned long *axes, unsigned int index,
			  bool add)
{
	int ret = 0;

	assign_bit(index, axes, add);
	if (!sampler->streamed && !sampler->watched && !sampler->followed)
		sampler_stop(sampler);
	else if (!sampler->thread)
		ret = sampler_start(sampler);
	if (ret)
		clear_bit(index, axes);
	sampler_update_users(sampler);

	return ret;
}

/* The sampler is locked. */
int sampler_watch(struct sampler *sampler, unsigned int index, bool watch)
{
	return sampler_assign(sampler, &sampler->watched, index, watch);
}

/*
 * Read an axis at least every @longest_gap_ns, whatever buffers, triggers and limits do.
 * 0 ends that. This may wait for a scan to end, so the wire must not be locked.
 */
int sampler_follow(struct sampler *sampler, unsigned int index, u64 longest_gap_ns)
{
	guard(mutex)(&sampler->lock);
	sampler->longest_gap_ns[index] = longest_gap_ns;

	return sampler_assign(sampler, &sampler->followed, index, longest_gap_ns);
}

/* If limits or counted turns need the thread, keep it: starting a new thread could fail. */
static void sampler_end_streams(struct sampler *sampler)
{
	guard(mutex)(&sampler->lock);
	if (!sampler->watched && !sampler->followed)
		sampler_stop(sampler);

	streams_run(&sampler->streams, 0);
	WRITE_ONCE(sampler->streamed, 0);
	triggers_choose_source(&sampler->triggers, TRIGGERS_OFF);
	if (sampler->thread)
		sampler_begin(sampler);
	sampler_update_users(sampler);
}

/* Warm up only before a synchronous stream, and only if the thread is not reading already. */
static void sampler_warm_up(struct sampler *sampler, unsigned long enabled)
{
	if (sampler->ops->warm_up && !sampler->thread &&
	    stream_wish(&sampler->streams.each[__ffs(enabled)]).synchronous)
		sampler->ops->warm_up(sampler->indio_dev);
}

/* Serve the streams that are @enabled, of which there is at least one. */
static int sampler_set_streams(struct sampler *sampler, unsigned long enabled,
			       enum trigger_source source)
{
	bool first;
	int ret = 0;

	guard(mutex)(&sampler->lock);
	if (sampler->closed)
		return 0;

	sampler_warm_up(sampler, enabled);
	first = !sampler->streamed;
	WRITE_ONCE(sampler->streamed, streams_axes(&sampler->streams, enabled));
	if (!sampler->thread)
		ret = sampler_start(sampler);
	else if (first)
		sampler_begin(sampler);
	if (ret)
		return ret;

	streams_run(&sampler->streams, enabled);
	triggers_choose_source(&sampler->triggers, source);
	sampler_update_users(sampler);

	return 0;
}

/*
 * To enable or disable one buffer, the core disables the whole device, changes its list
 * of buffers, and enables the device again if any are left. The other streams must not
 * notice, so the thread goes on through all this unless the last buffer is going.
 */
static int sampler_predisable(struct iio_dev *indio_dev)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);

	streams_pause_consumers(&sampler->streams);
	/* This count includes a buffer that is about to be enabled. */
	if (hweight_long(sampler->streams.enabled) == 1)
		sampler_end_streams(sampler);

	return 0;
}

static int sampler_preenable(struct iio_dev *indio_dev)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);

	sampler->enabling = true;
	streams_free_demux_tables(&sampler->streams);

	return 0;
}

static enum trigger_source sampler_find_source(struct sampler *sampler)
{
	if (iio_device_get_current_mode(sampler->indio_dev) != INDIO_BUFFER_TRIGGERED)
		return TRIGGERS_OFF;

	return sampler->indio_dev->trig == sampler->pin.trigger ? TRIGGERS_FROM_PIN :
								  TRIGGERS_FROM_CORE;
}

static int sampler_postenable(struct iio_dev *indio_dev)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);
	unsigned long enabled = streams_enabled_in_core(&sampler->streams);
	int ret;

	ret = sampler_set_streams(sampler, enabled, sampler_find_source(sampler));
	if (!ret)
		sampler->enabling = false;

	return ret;
}

/* When enabling fails, the core calls this and then drops every buffer. */
static int sampler_postdisable(struct iio_dev *indio_dev)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);

	if (sampler->enabling)
		sampler_end_streams(sampler);
	sampler->enabling = false;

	return 0;
}

/* The device is going away. Nothing starts the thread again. */
void sampler_close(struct sampler *sampler)
{
	readers_close(&sampler->readers);

	scoped_guard(mutex, &sampler->lock) {
		sampler->closed = true;
		sampler_stop(sampler);
		streams_run(&sampler->streams, 0);
		WRITE_ONCE(sampler->streamed, 0);
		sampler->watched = 0;
		sampler->followed = 0;
	}

	/* The work takes the sampler's lock when it disables a buffer. */
	cancel_delayed_work_sync(&sampler->streams.reclaim);
}

/*
 * Refuse a change of trigger while any buffer is enabled. The IIO core refuses only while a
 * trigger paces the buffers, and not while the built-in clock does.
 */
int sampler_validate_trigger(struct iio_dev *indio_dev, struct iio_trigger *trigger)
{
	struct sampler *sampler = iio_device_get_drvdata(indio_dev);

	return READ_ONCE(sampler->streamed) ? -EBUSY : 0;
}

/* Add the files that belong to the whole device. They can go into any one channel's list. */
struct iio_chan_spec_ext_info *sampler_add_attributes(struct iio_chan_spec_ext_info *info,
						      struct sampler *sampler)
{
	struct stream *buffer0 = &sampler->streams.each[0];
	struct iio_chan_spec_ext_info *end;

	end = sample_clock_add_attributes(info, &sampler->clock);
	end = attribute_add(end, "missed_scan_count", &buffer0->missed, attribute_show_u32, NULL);
	end = attribute_add(end, "dropped_scan_count", &buffer0->dropped, attribute_show_u32, NULL);
	for (; info < end; info++)
		info->shared = IIO_SHARED_BY_ALL;

	return end;
}

/* Add the axes in the order of their scan indices. */
void sampler_add_axis(struct sampler *sampler, struct axis *axis)
{
	axis->index = sampler->axis_count;
	sampler->axes[sampler->axis_count++] = axis;
}

/* @shortest_ns is what one reading takes on the wire. */
int devm_sampler_setup(struct device *dev, struct iio_dev *indio_dev,
		       struct sampler *sampler, const struct sampler_ops *ops,
		       unsigned int default_hz, u64 shortest_ns)
{
	static const struct iio_buffer_setup_ops buffer_ops = {
		.preenable = sampler_preenable,
		.postenable = sampler_postenable,
		.predisable = sampler_predisable,
		.postdisable = sampler_postdisable,
	};
	int ret;

	sampler->indio_dev = indio_dev;
	sampler->ops = ops;
	mutex_init(&sampler->lock);
	init_swait_queue_head(&sampler->wait);
	triggers_init(&sampler->triggers, &sampler->wait);
	sampler->timing.indio_dev = indio_dev;
	sampler->timing.driver_lead = ops->lead;
	sampler->timing.shortest_ns = shortest_ns;
	sample_clock_init(&sampler->clock, &sampler->wait, &sampler->timing, default_hz);

	iio_device_set_drvdata(indio_dev, sampler);
	/* The core falls back to the software mode when no trigger is set. */
	indio_dev->modes = INDIO_DIRECT_MODE | INDIO_BUFFER_SOFTWARE;

	ret = devm_iio_triggered_buffer_setup(dev, indio_dev, NULL, sampler_trigger_handler,
					      &buffer_ops);
	if (ret)
		return ret;

	return streams_attach(&sampler->streams, indio_dev, &sampler->clock) ?:
	       devm_pin_setup(dev, indio_dev, &sampler->pin, &sampler->triggers);
}
