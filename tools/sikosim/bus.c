// SPDX-License-Identifier: GPL-2.0-only
/* The emulated line: collecting requests, checking the master's timing, and queueing replies. */

#include "bus.h"

#define MAX_GAP		(10 * SIM_MS)
#define SILENCE		(30 * SIM_MS)
#define NOISE_NS	(520 * SIM_US)

void sim_bus_init(struct sim_bus *bus, s64 char_ns)
{
	memset(bus, 0, sizeof(*bus));
	bus->char_ns = char_ns;
}

/* Bytes keep their order, as they do in a UART or a USB adapter. */
void sim_bus_queue(struct sim_bus *bus, u8 byte, s64 due)
{
	if (bus->tail - bus->head == SIM_QUEUE)
		return;

	if (due < bus->last_due + bus->char_ns)
		due = bus->last_due + bus->char_ns;
	bus->queue[bus->tail % SIM_QUEUE].byte = byte;
	bus->queue[bus->tail++ % SIM_QUEUE].due = due;
	bus->last_due = due;
}

/* Return whether a byte is on its way to the master, and set @due to the time of its arrival. */
bool sim_bus_next(struct sim_bus *bus, s64 now, s64 *due)
{
	if (bus->head == bus->tail && bus->noise)
		sim_bus_queue(bus, sim_random(&bus->random, 256), now + NOISE_NS);
	*due = bus->queue[bus->head % SIM_QUEUE].due;

	return bus->head != bus->tail;
}

u8 sim_bus_take(struct sim_bus *bus)
{
	return bus->queue[bus->head++ % SIM_QUEUE].byte;
}

/* Add to the log, which looks like ">87 16 91 <07 16 03 02 00 10 ". A full log takes no more. */
static void log_bytes(struct sim_bus *bus, const char *direction, const u8 *bytes, int len)
{
	int i;

	for (i = 0; i < len && bus->log_len < SIM_LOG - 5; i++)
		bus->log_len += snprintf(bus->log + bus->log_len, 5, "%s%02X ", i ? "" : direction,
					 bytes[i]);
}

/* Two devices reply at once, one bit time apart. Where their bits differ, the low level wins. */
static void collide(struct sim_answer *first, const struct sim_answer *second)
{
	int i;

	for (i = 0; i < first->len && i < second->len; i++)
		first->bytes[i] &= second->bytes[i] << 1;
}

static bool is_listening(const struct sim_bus *bus, const struct sim_device *device)
{
	s64 gap = device->habits[HABIT_REPLY_GAP_US] * SIM_US;
	s64 broadcast_gap = device->habits[HABIT_BROADCAST_GAP_US] * SIM_US;

	if (broadcast_gap && bus->broadcast_end &&
	    bus->request_start < bus->broadcast_end + broadcast_gap)
		return false;

	return !gap || !bus->reply_end || bus->request_start >= bus->reply_end + gap;
}

static void ask_devices(struct sim_bus *bus, s64 now, struct sim_answer *answer)
{
	struct sim_answer other;
	int i;

	for (i = 0; i < bus->device_count; i++) {
		if (!is_listening(bus, &bus->devices[i]))
			continue;
		sim_device_hear(&bus->devices[i], bus->request, bus->request_len, now, &other);
		if (answer->len)
			collide(answer, &other);
		else
			*answer = other;
	}
}

/* Return the offset just past the first valid telegram from the addressed device, or 0. */
static int telegram_end(const struct sim_bus *bus, const struct sim_answer *answer)
{
	int i, len;

	for (i = 0; i < answer->len; i++) {
		len = answer->bytes[i] & 0x80 || answer->len == 3 ? 3 : 6;
		if ((answer->bytes[i] & 0x5f) == (bus->request[0] & 0x7f) &&
		    i + len <= answer->len && !sim_xor(answer->bytes + i, len))
			return i + len;
	}

	return 0;
}

static void send_reply(struct sim_bus *bus, const struct sim_reply *reply, s64 now)
{
	const struct sim_answer *answer = &reply->answer;
	s64 due = answer->at + bus->char_ns;
	int end = telegram_end(bus, answer), i;

	bus->quiet_until = bus->request[0] & 0x40 ? 0 : now + SILENCE;
	for (i = 0; i < answer->len; i++) {
		sim_bus_queue(bus, answer->bytes[i],
			      i < answer->len / 2 ? due : due + reply->split);
		if (i + 1 == end && bus->last_due < now + SILENCE)
			bus->quiet_until = bus->last_due;
	}
	if (answer->len)
		bus->reply_end = bus->last_due;
	log_bytes(bus, "<", answer->bytes, answer->len);

	/*
	 * While late replies are still arriving, a master cannot know which request has been
	 * answered. So do not hold it to the rule of silence.
	 */
	if (now < bus->lagging_until)
		bus->quiet_until = 0;
	if (reply->late || reply->split || now < bus->lagging_until)
		bus->lagging_until = bus->last_due;
}

static void serve_request(struct sim_bus *bus, s64 now)
{
	struct sim_fault faults[SIM_MAX_FAULTS];
	int count = sim_faults_choose(bus, faults);
	struct sim_reply reply = { };

	bus->counters.requests++;
	bus->counters.faulted += count > 0;
	log_bytes(bus, ">", bus->request, bus->request_len);

	if (sim_faults_hit_request(bus, faults, count, now))
		ask_devices(bus, now, &reply.answer);
	sim_faults_hit_reply(bus, faults, count, &reply);
	send_reply(bus, &reply, now);
	if (bus->request[0] & 0x40)
		bus->broadcast_end = now;
}

/* Take one byte from the master. Its stop bit ended at @now. */
void sim_bus_receive(struct sim_bus *bus, u8 byte, s64 now)
{
	if (bus->echo)
		sim_bus_queue(bus, bus->damage_echo ? byte ^ 0x20 : byte, now);
	bus->damage_echo = false;

	if (bus->request_len && now - bus->last_byte > MAX_GAP) {
		bus->counters.violations++;
		bus->request_len = 0;
	}
	if (!bus->request_len && now - bus->char_ns < bus->quiet_until && !bus->noise)
		bus->counters.violations++;

	if (!bus->request_len)
		bus->request_start = now - bus->char_ns;
	bus->last_byte = now;
	bus->request[bus->request_len++] = byte;
	if (bus->request_len == (bus->request[0] & 0x80 ? 3 : 6)) {
		serve_request(bus, now);
		bus->request_len = 0;
	}
}
