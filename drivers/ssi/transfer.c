// SPDX-License-Identifier: GPL-2.0-only
/* Clocking frames out of an encoder, and finding when that happened. */

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../common/compat.h"
#include "link.h"

/* A sleep ends early, to allow for the time that waking takes. This is the most that it allows. */
#define MAX_WAKE_NS		8000
/* The estimate of that time moves in small steps, so that one late wake-up changes it little. */
#define WAKE_STEP_NS		100
/* A controller that stores nothing this often in a row has failed. */
#define STORE_TRIES		4
/*
 * Added to the last bytes of the receive buffer before a transfer, to see whether the controller
 * overwrites them. XOR would bring the last frame's bytes back on a second try.
 */
#define POISON			0xa5
/* Far longer than any controller takes for two frames without a pause */
#define TRIAL_DELAY_US		20000
/* On GPIO pins, a slow frame has this pause after each bit. */
#define SLOW_BIT_US		3

/* Sleep until shortly before @ready, and spin for the rest. Return the time at the end. */
static ktime_t ssi_wait_until(struct ssi_link *link, ktime_t ready)
{
	ktime_t now = ktime_get_boottime();
	ktime_t alarm = ktime_sub_ns(ready, link->wake_ns);

	if (ktime_sub(alarm, now) > link->wake_ns) {
		alarm = ktime_sub(alarm, ktime_mono_to_any(0, TK_OFFS_BOOT));
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&alarm, HRTIMER_MODE_ABS);
		now = ktime_get_boottime();
		link->wake_ns = clamp(link->wake_ns + (now > ready ? WAKE_STEP_NS : -WAKE_STEP_NS),
				      0, MAX_WAKE_NS);
	}
	while (ktime_before(now, ready)) {
		cpu_relax();
		now = ktime_get_boottime();
	}

	return now;
}

/* The SPI core stamps a transfer on the real-time clock, which can be set at any moment. */
static ktime_t ssi_real_to_boot(void)
{
	return ktime_sub(ktime_mono_to_any(0, TK_OFFS_BOOT), ktime_mono_to_real(0));
}

/* Narrow @start and @end to the SPI core's timestamps. Return false if those are unusable. */
static bool ssi_use_stamps(const struct ssi_link *link, const struct ssi_slot *slot, ktime_t offset,
			   ktime_t *start, ktime_t *end)
{
	ktime_t first = ktime_add(ptp_stamp_before(&slot->stamps), offset);
	ktime_t last = ktime_add(ptp_stamp_after(&slot->stamps), offset);

	if (offset != ssi_real_to_boot() || first < *start || last < first || last > *end)
		return false;

	*start = first;
	/* A controller that takes its own timestamps takes the last before its FIFO has drained. */
	if (!link->spi->controller->ptp_sts_supported)
		*end = last;

	return true;
}

/*
 * Send @message, and set the times in @burst. @now is the present time. The message has @frames
 * frames, with a pause of @pause_us between them.
 */
static int ssi_send(struct ssi_link *link, struct spi_message *message, ktime_t now,
		    unsigned int frames, u32 pause_us, struct ssi_burst *burst)
{
	ktime_t offset = ssi_real_to_boot(), start = now, before = link->last_start, end;
	struct spi_controller *controller = link->spi->controller;
	bool exact;
	s64 took;
	int ret;

	ret = link->ignores_delays ? spi_sync_locked(link->spi, message) :
				     spi_sync(link->spi, message);
	end = ktime_get_boottime();

	/* The timestamps exclude the wait for a shared bus, and the return from the SPI core. */
	exact = ssi_use_stamps(link, &link->slots[SSI_WANTED], offset, &start, &end) &&
		(controller->transfer_one || controller->ptp_sts_supported);
	took = end - start;
	if (!exact) {
		/* Only the whole message was timed, and any of its frames may have been slow. */
		took = max_t(s64, took - (s64)(frames - 1) * pause_us * NSEC_PER_USEC, 0);
		start = end - div_u64(took, frames);
	}
	link->last_start = start;
	link->last_end = end;

	if (frames > 1 && link->wire.refresh_on_read) {
		before = now;
		if (!exact ||
		    !ssi_use_stamps(link, &link->slots[SSI_REFRESH], offset, &before, &end))
			before = start - (link->last_end - start) - pause_us * NSEC_PER_USEC;
	}
	burst->latched = link->wire.refresh_on_read ? before : start;
	burst->took = min_t(s64, took, S32_MAX);

	return ret;
}

static struct spi_transfer *ssi_prepare_slot(struct ssi_link *link, enum ssi_slot_name name,
					     unsigned int len, u32 pause_after_us)
{
	struct ssi_slot *slot = &link->slots[name];

	slot->transfer = (struct spi_transfer){
		.rx_buf = &slot->buffer,
		.len = len,
		.bits_per_word = link->wire.word_bytes * BITS_PER_BYTE,
		.ptp_sts = &slot->stamps,
		.delay = { pause_after_us, SPI_DELAY_UNIT_USECS },
		/*
		 * An encoder chip ends its frame when the chip select is released, not on a
		 * pause.
		 */
		.cs_change = !!pause_after_us,
	};

	return &slot->transfer;
}

static u32 ssi_long_pause_us(const struct ssi_link *link)
{
	return SSI_LONG_PAUSES * link->described->monoflop_us;
}

/* Take the first transfer out of @message, and send it as a message of its own. */
static int ssi_send_first(struct ssi_link *link, struct spi_message *message, ktime_t now,
			  struct ssi_burst *burst)
{
	struct spi_transfer *first;
	struct spi_message alone;

	first = list_first_entry(&message->transfers, struct spi_transfer, transfer_list);
	spi_transfer_del(first);
	first->cs_change = false;
	spi_message_init_with_transfers(&alone, first, 1);

	return ssi_send(link, &alone, now, 1, 0, burst);
}

/*
 * Send a lead-in frame and then the @count transfers at @wanted. Within one message no other
 * device gets the controller, and the controller does not reset its clock line.
 */
static int ssi_send_with_lead_in(struct ssi_link *link, unsigned int len,
				 struct spi_transfer *wanted, unsigned int count, ktime_t now,
				 struct ssi_burst *burst)
{
	unsigned int frames = 2 + link->wire.refresh_on_read, i;
	u32 pause_us = ssi_long_pause_us(link);
	struct spi_message message;
	int ret;

	spi_message_init(&message);
	for (i = 0; i < frames - 1; i++)
		spi_message_add_tail(ssi_prepare_slot(link, SSI_LEAD_IN + i, len, pause_us),
				     &message);
	for (i = 0; i < count; i++)
		spi_message_add_tail(&wanted[i], &message);

	/* If the controller ignores delays, send each frame by itself. The bus is locked. */
	for (; link->ignores_delays && frames > 1; frames--) {
		ret = ssi_send_first(link, &message, now, burst);
		if (ret)
			return ret;
		now = ssi_wait_until(link, ktime_add_us(link->last_end, pause_us));
	}

	return ssi_send(link, &message, now, frames, pause_us, burst);
}

/* Read as @request says. The wanted frame takes the @count transfers at @wanted. */
static int ssi_read(struct ssi_link *link, const struct ssi_request *request,
		    struct spi_transfer *wanted, unsigned int count, struct ssi_burst *burst)
{
	u32 pause_us = request->long_pause ? ssi_long_pause_us(link) : link->described->monoflop_us;
	struct spi_message message;
	ktime_t now;
	int ret;

	now = ssi_wait_until(link, ktime_add_us(link->last_end, pause_us));
	if (link->ignores_delays)
		spi_bus_lock(link->spi->controller);

	if (request->lead_in) {
		ret = ssi_send_with_lead_in(link, request->len, wanted, count, now, burst);
	} else if (wanted == &link->usual_transfer) {
		ret = ssi_send(link, &link->usual_message, now, 1, 0, burst);
	} else {
		spi_message_init_with_transfers(&message, wanted, count);
		ret = ssi_send(link, &message, now, 1, 0, burst);
	}

	if (link->ignores_delays)
		spi_bus_unlock(link->spi->controller);

	return ret;
}

static u32 ssi_word_at(const struct ssi_slot *slot, unsigned int size, unsigned int at)
{
	if (size == 1)
		return slot->buffer.bytes[at];

	return size == 2 ? slot->buffer.halves[at / 2] : slot->buffer.words[at / 4];
}

static void ssi_unpack(const struct ssi_link *link, enum ssi_slot_name name, unsigned int len,
		       u8 *bytes)
{
	unsigned int size = link->wire.word_bytes, at, left;
	u32 word;

	for (at = 0; at < len; at += size) {
		word = ssi_word_at(&link->slots[name], size, at);
		for (left = size; left--;)
			*bytes++ = word >> BITS_PER_BYTE * left;
	}
}

/*
 * Change the last word of the receive buffer, and return its new value. If the word still has
 * that value after the transfer, the controller has probably stored nothing.
 */
static u32 ssi_poison(struct ssi_link *link, unsigned int len)
{
	struct ssi_slot *slot = &link->slots[SSI_WANTED];
	unsigned int size = link->wire.word_bytes, at;

	for (at = len - size; at < len; at++)
		slot->buffer.bytes[at] += POISON;

	return ssi_word_at(slot, size, len - size);
}

static int ssi_is_other_device(struct device *dev, void *spi)
{
	return dev->bus == &spi_bus_type && to_spi_device(dev) != spi;
}

/*
 * Whether other devices share the clock line. A controller whose parent is an SPI device is a
 * multiplexer, and so always counts as shared.
 */
static bool ssi_has_neighbours(struct spi_device *spi)
{
	struct device *controller = &spi->controller->dev;

	return controller->parent->bus == &spi_bus_type ||
	       device_for_each_child(controller, spi, ssi_is_other_device);
}

static int ssi_transfer_once(struct ssi_link *link, const struct ssi_request *request,
			     struct ssi_burst *burst)
{
	unsigned int size = link->wire.word_bytes;
	struct spi_transfer *wanted = &link->usual_transfer;
	u32 poison = ssi_poison(link, request->len);
	int ret;

	if (request->lead_in || request->len != wanted->len)
		wanted = ssi_prepare_slot(link, SSI_WANTED, request->len, 0);
	ret = ssi_read(link, request, wanted, 1, burst);
	if (ret)
		return ret;

	link->hz = wanted->effective_speed_hz ?: link->hz;
	link->wire.clock.period_ns = NSEC_PER_SEC / link->hz;

	/* After an overrun, an STM32H7's controller reports success and stores nothing. */
	return ssi_word_at(&link->slots[SSI_WANTED], size, request->len - size) == poison ?
	       -ENODATA : 0;
}

/* Make the transfer that @request describes. @burst->latched is set on failure too. */
int ssi_transfer(struct ssi_link *link, const struct ssi_request *request, struct ssi_burst *burst)
{
	unsigned int tries = STORE_TRIES;
	int ret;

	do
		ret = ssi_transfer_once(link, request, burst);
	while (ret == -ENODATA && --tries);
	if (ret)
		return ret;

	ssi_unpack(link, SSI_WANTED, request->len, burst->bytes);
	if (request->lead_in)
		ssi_unpack(link, SSI_LEAD_IN, request->len, burst->lead_in);
	/* Check this after each transfer, because an overlay can add a device at any time. */
	burst->shared = ssi_has_neighbours(link->spi);

	return 0;
}

/* GPIO pins toggle as fast as they can, so a slow frame takes a transfer for each bit. */
static int ssi_read_bit_by_bit(struct ssi_link *link, const struct ssi_request *request,
			       struct ssi_burst *burst)
{
	unsigned int bits = request->len * BITS_PER_BYTE, bit;
	struct spi_transfer *transfers;
	u8 *levels;
	int ret;

	transfers = kcalloc(bits, sizeof(*transfers) + sizeof(*levels), GFP_KERNEL);
	if (!transfers)
		return -ENOMEM;

	levels = (u8 *)&transfers[bits];
	for (bit = 0; bit < bits; bit++)
		transfers[bit] = (struct spi_transfer){
			.rx_buf = &levels[bit],
			.len = 1,
			.bits_per_word = 1,
			.delay = { SLOW_BIT_US, SPI_DELAY_UNIT_USECS },
		};

	ret = ssi_read(link, request, transfers, bits, burst);
	for (bit = 0; bit < bits; bit++)
		burst->bytes[bit / 8] = burst->bytes[bit / 8] << 1 | (levels[bit] & 1);
	kfree(transfers);

	return ret;
}

/* Read @len bytes at @hz after a lead-in frame, and set @burst's bytes and times. */
int ssi_transfer_slowly(struct ssi_link *link, unsigned int len, u32 hz, struct ssi_burst *burst)
{
	struct ssi_request request = { .len = len, .long_pause = true, .lead_in = true };
	struct spi_transfer *wanted;
	int ret;

	if (link->wire.bit_banged)
		return ssi_read_bit_by_bit(link, &request, burst);

	wanted = ssi_prepare_slot(link, SSI_WANTED, len, 0);
	wanted->speed_hz = hz;
	/* If the controller stores nothing, the frame stays all zeros, which shows no shift. */
	memset(&link->slots[SSI_WANTED].buffer, 0, len);
	ret = ssi_read(link, &request, wanted, 1, burst);
	ssi_unpack(link, SSI_WANTED, len, burst->bytes);

	return ret;
}

/*
 * The SPI core honours the delays in a message. A controller that runs whole messages itself may
 * ignore them, so time a trial message with a long delay.
 */
static bool ssi_ignores_delays(struct ssi_link *link, unsigned int len)
{
	struct spi_message message;
	ktime_t start;
	int ret;

	if (link->spi->controller->transfer_one)
		return false;

	spi_message_init(&message);
	spi_message_add_tail(ssi_prepare_slot(link, SSI_LEAD_IN, len, TRIAL_DELAY_US), &message);
	spi_message_add_tail(ssi_prepare_slot(link, SSI_WANTED, len, 0), &message);
	start = ssi_wait_until(link, ktime_add_us(link->last_end, ssi_long_pause_us(link)));
	ret = spi_sync(link->spi, &message);
	link->last_end = ktime_get_boottime();

	return ret || ktime_us_delta(link->last_end, start) < TRIAL_DELAY_US;
}

int devm_ssi_transfer_init(struct ssi_link *link)
{
	unsigned int len = round_up(ssi_least_bytes(link->wire.format), link->wire.word_bytes);

	link->wake_ns = MAX_WAKE_NS / 2;
	/* The last driver to be bound may only just have read a frame. */
	link->last_end = ktime_get_boottime();
	link->ignores_delays = ssi_ignores_delays(link, len);

	link->usual_transfer = *ssi_prepare_slot(link, SSI_WANTED, len, 0);
	spi_message_init_with_transfers(&link->usual_message, &link->usual_transfer, 1);

	return devm_spi_optimize_message(&link->spi->dev, link->spi, &link->usual_message);
}
