// SPDX-License-Identifier: GPL-2.0-only
/* The text commands that set up a bus and change it while it runs. */

#include "bus.h"
#include "words.h"

static const char *set_pairs(struct sim_device *device, char *line, s64 now)
{
	s64 value;
	char *key;

	while ((key = sim_next_word(&line))) {
		if (!sim_split_pair(key, &value) || !sim_device_set(device, key, value, now))
			return "unknown key or bad value";
	}

	return NULL;
}

static const char *add_device(struct sim_bus *bus, char *line, s64 now)
{
	struct sim_device *device = &bus->devices[bus->device_count];
	char *address = sim_next_word(&line);
	int model = sim_lookup(strsep(&address, "@"), sim_model_names, SIM_MODELS);
	const char *problem;
	s64 value;

	if (model < 0)
		return "unknown model";
	if (bus->device_count == SIM_MAX_DEVICES)
		return "too many devices";

	sim_device_init(device, model);
	if (address && (!sim_to_number(address, 10, &value) ||
			!sim_device_set(device, "address", value, now)))
		return "the address must be 1..31";

	problem = set_pairs(device, line, now);
	if (!problem)
		bus->device_count++;

	return problem;
}

static struct sim_device *find_device(struct sim_bus *bus, const char *word)
{
	s64 address;
	int i;

	for (i = 0; word && sim_to_number(word, 10, &address) && i < bus->device_count; i++) {
		if (bus->devices[i].cells[CELL_ADDRESS] == address)
			return &bus->devices[i];
	}

	return NULL;
}

static const char *change_device(struct sim_bus *bus, char *line, s64 now, bool remove)
{
	struct sim_device *device = find_device(bus, sim_next_word(&line));

	if (!device)
		return "no device has that address";
	if (!remove)
		return set_pairs(device, line, now);

	bus->device_count--;
	memmove(device, device + 1, (bus->devices + bus->device_count - device) * sizeof(*device));

	return NULL;
}

static const char *arm_fault(struct sim_bus *bus, char *line)
{
	static const char * const keys[] = { "to", "on", "skip", "count" };
	struct sim_fault fault = { .count = 1 };
	s32 *fields[] = { &fault.to, &fault.on, &fault.skip, &fault.count };
	char *word = sim_next_word(&line);
	s64 value;
	int i;

	if (!word || !sim_split_pair(word, &value) || value < 0 || value > 100000)
		return "bad fault";
	i = sim_lookup(word, sim_fault_names, SIM_FAULT_KINDS);
	if (i < 0)
		return "unknown fault";
	fault.kind = i;
	fault.value = value;

	while ((word = sim_next_word(&line))) {
		if (!sim_split_pair(word, &value) || value < 0 || value != (s32)value)
			return "bad value";
		i = sim_lookup(word, keys, ARRAY_SIZE(keys));
		if (i < 0)
			return "unknown key";
		*fields[i] = value;
	}

	for (i = 0; i < SIM_MAX_FAULTS; i++) {
		if (!bus->faults[i].count) {
			bus->faults[i] = fault;
			return NULL;
		}
	}

	return "too many faults at once";
}

static const char *set_line(struct sim_bus *bus, char *line)
{
	s64 value;
	char *key;

	while ((key = sim_next_word(&line))) {
		if (!sim_split_pair(key, &value))
			return "bad value";

		if (!strcmp(key, "echo"))
			bus->echo = value;
		else if (!strcmp(key, "noise"))
			bus->noise = value;
		else if (!strcmp(key, "seed"))
			bus->random = value;
		else if (!strcmp(key, "permille"))
			bus->permille = value;
		else if (!strcmp(key, "blind"))
			bus->blind = value;
		else
			return "unknown key";
	}

	return NULL;
}

/* Carry out one command. @line is modified. Return NULL, or what is wrong. */
const char *sim_bus_control(struct sim_bus *bus, char *line, s64 now)
{
	char *command = sim_next_word(&line);

	if (!command)
		return NULL;
	if (!strcmp(command, "add"))
		return add_device(bus, line, now);
	if (!strcmp(command, "set"))
		return change_device(bus, line, now, false);
	if (!strcmp(command, "remove"))
		return change_device(bus, line, now, true);
	if (!strcmp(command, "line"))
		return set_line(bus, line);
	if (!strcmp(command, "fault"))
		return arm_fault(bus, line);
	if (strcmp(command, "heal"))
		return "unknown command";

	memset(bus->faults, 0, sizeof(bus->faults));

	return NULL;
}

/* Print the counters and each device's conditions as KEY=VALUE lines. Return the length. */
int sim_bus_report(const struct sim_bus *bus, char *text, int size)
{
	const struct sim_counters *counters = &bus->counters;
	const struct sim_device *device;
	int len, i;

	len = snprintf(text, size, "requests=%u\nfaulted=%u\nundetectable=%u\nviolations=%u\n",
		       counters->requests, counters->faulted, counters->undetectable,
		       counters->violations);
	for (device = bus->devices; device < bus->devices + bus->device_count; device++) {
		for (i = 0; i < SIM_CONDITIONS && len < size; i++)
			len += snprintf(text + len, size - len, "%d.%s=%d\n",
					device->cells[CELL_ADDRESS], sim_condition_names[i],
					device->is[i]);
	}

	return len < size ? len : size - 1;
}
