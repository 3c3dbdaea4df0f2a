// SPDX-License-Identifier: GPL-2.0-only
/*
 * Loading and saving a device's cells. The file has the line "sikosim-eeprom 1 MODEL", and then one
 * CELL=VALUE on each line.
 */

#include <err.h>

#include "../common/atomic-file.h"
#include "eeprom.h"
#include "words.h"

#define HEADER	"sikosim-eeprom 1 %s"

/* Without the file, the device is as it left the factory. */
void sim_eeprom_load(struct sim_device *device, const char *path)
{
	FILE *file = fopen(path, "r");
	char line[80], header[80];
	int number = 1;
	s64 value;

	if (!file && errno == ENOENT)
		return;
	if (!file)
		err(1, "%s", path);

	snprintf(header, sizeof(header), HEADER, sim_model_names[device->model]);
	if (!fgets(line, sizeof(line), file) || strcmp(strtok(line, "\r\n") ?: "", header))
		errx(1, "%s:1: expected '%s'", path, header);

	while (fgets(line, sizeof(line), file)) {
		char *rest = line, *key = sim_next_word(&rest);

		number++;
		if (key && (!sim_split_pair(key, &value) ||
			    sim_lookup(key, sim_cell_names, SIM_CELLS) < 0 ||
			    !sim_device_set(device, key, value, 0)))
			errx(1, "%s:%d: unknown cell or bad value", path, number);
	}
	fclose(file);
	sim_device_restart(device);
}

void sim_eeprom_save(const struct sim_device *device, const char *path)
{
	char text[64 * (SIM_CELLS + 1)];
	int len, i;

	len = sprintf(text, HEADER "\n", sim_model_names[device->model]);
	for (i = 0; i < SIM_CELLS; i++)
		len += sprintf(text + len, "%s=%d\n", sim_cell_names[i], device->cells[i]);

	errno = -write_atomically(path, text, len);
	if (errno)
		err(1, "%s", path);
}
