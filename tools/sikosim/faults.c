// SPDX-License-Identifier: GPL-2.0-only
/* Faults that damage requests and replies. A test orders them, or they are drawn at random. */

#include "bus.h"

const char * const sim_fault_names[SIM_FAULT_KINDS] = {
	"deaf", "garble", "away", "silent", "flip", "cut-head", "cut-tail", "break", "lead",
	"trail", "split", "late", "bad-echo", "flip-pair",
};

static struct sim_fault random_fault(struct sim_bus *bus)
{
	static const struct {
		s32 least, span;
	} values[SIM_FAULT_KINDS] = {
		[FAULT_AWAY] = { 300, 500 },
		[FAULT_FLIP] = { 0, 48 },
		[FAULT_CUT_HEAD] = { 1, 5 },
		[FAULT_CUT_TAIL] = { 1, 5 },
		[FAULT_BREAK] = { 0, 6 },
		[FAULT_LEAD] = { 0, 256 },
		[FAULT_TRAIL] = { 0, 256 },
		[FAULT_SPLIT] = { 1, 60 },
		[FAULT_LATE] = { 1, 150 },
		[FAULT_FLIP_PAIR] = { 0, 24 },
	};
	struct sim_fault fault = { };

	/* Outages are long, so they are made rare. */
	do {
		fault.kind =
			sim_random(&bus->random, bus->blind ? SIM_FAULT_KINDS : FAULT_FLIP_PAIR);
	} while (fault.kind == FAULT_AWAY && sim_random(&bus->random, 10));
	fault.value = values[fault.kind].least +
		      sim_random(&bus->random, values[fault.kind].span ?: 1);

	return fault;
}

/* Return how many faults strike the request that has just arrived. */
int sim_faults_choose(struct sim_bus *bus, struct sim_fault *chosen)
{
	struct sim_fault *fault;
	int count = 0;

	for (fault = bus->faults; fault < bus->faults + SIM_MAX_FAULTS; fault++) {
		if (!fault->count || (fault->to && fault->to != (bus->request[0] & 0x3f)) ||
		    (fault->on && fault->on != bus->request[1]))
			continue;

		if (fault->skip) {
			fault->skip--;
		} else {
			fault->count--;
			chosen[count++] = *fault;
		}
	}

	/* A master cannot notice that a broadcast was lost, so random faults spare broadcasts. */
	if (!count && !(bus->request[0] & 0x40) && sim_random(&bus->random, 1000) < bus->permille) {
		do {
			chosen[count++] = random_fault(bus);
		} while (count < 3 && !sim_random(&bus->random, 3));
	}

	return count;
}

static void cut_power(struct sim_bus *bus, s64 until)
{
	struct sim_device *device;

	for (device = bus->devices; device < bus->devices + bus->device_count; device++) {
		if (device->cells[CELL_ADDRESS] == (bus->request[0] & 0x3f)) {
			sim_device_restart(device);
			device->deaf_until = until;
		}
	}
}

/* Return whether the devices hear the request. */
bool sim_faults_hit_request(struct sim_bus *bus, const struct sim_fault *faults, int count, s64 now)
{
	bool heard = true;

	for (; count--; faults++) {
		if (faults->kind == FAULT_DEAF)
			heard = false;
		else if (faults->kind == FAULT_GARBLE)
			bus->request[bus->request_len - 1] ^= 1;
		else if (faults->kind == FAULT_AWAY)
			cut_power(bus, now + faults->value * SIM_MS);
		else if (faults->kind == FAULT_BAD_ECHO)
			bus->damage_echo = true;
	}

	return heard;
}

static void damage(struct sim_reply *reply, enum sim_fault_kind kind, s32 value)
{
	struct sim_answer *answer = &reply->answer;
	s32 cut = value < answer->len ? value : answer->len;
	u8 *bytes = answer->bytes;

	switch (kind) {
	case FAULT_SILENT:
		answer->len = 0;
		break;
	case FAULT_FLIP:
		if (answer->len)
			bytes[value / 8 % answer->len] ^= 1 << value % 8;
		break;
	case FAULT_FLIP_PAIR:
		if (answer->len == 6) {
			bytes[2 + value / 8 % 3] ^= 1 << value % 8;
			bytes[5] ^= 1 << value % 8;
		}
		break;
	case FAULT_CUT_HEAD:
		answer->len -= cut;
		memmove(bytes, bytes + cut, answer->len);
		break;
	case FAULT_CUT_TAIL:
		answer->len -= cut;
		break;
	case FAULT_BREAK:
		bytes[cut] = 0;
		answer->len = cut + 1;
		break;
	case FAULT_LEAD:
		memmove(bytes + 1, bytes, answer->len++);
		bytes[0] = value;
		break;
	case FAULT_TRAIL:
		bytes[answer->len++] = value;
		break;
	case FAULT_SPLIT:
		reply->split = value * SIM_MS;
		break;
	case FAULT_LATE:
		answer->at += value * SIM_MS;
		reply->late = true;
		break;
	default:
		break;
	}
}

/*
 * Return whether @sent contains a telegram that a master would accept in place of @meant: one with
 * the same address and command and a valid check byte, but with other data.
 */
static bool is_forged(const struct sim_answer *sent, const struct sim_answer *meant)
{
	int i;

	for (i = 0; meant->len == 6 && i + 6 <= sent->len; i++) {
		if (!memcmp(sent->bytes + i, meant->bytes, 2) && !sim_xor(sent->bytes + i, 6))
			return memcmp(sent->bytes + i, meant->bytes, 6);
	}

	return false;
}

void sim_faults_hit_reply(struct sim_bus *bus, const struct sim_fault *faults, int count,
			  struct sim_reply *reply)
{
	struct sim_answer meant = reply->answer;

	if (!meant.len)
		reply->answer.at = bus->last_byte;
	for (; count--; faults++)
		damage(reply, faults->kind, faults->value);

	if (!is_forged(&reply->answer, &meant))
		return;

	/*
	 * Two ordinary faults can add up to damage that no master can detect. While random faults
	 * are on, drop such a reply unless the test has asked for "blind" faults.
	 */
	if (bus->permille && !bus->blind)
		reply->answer.len = 0;
	else
		bus->counters.undetectable++;
}
