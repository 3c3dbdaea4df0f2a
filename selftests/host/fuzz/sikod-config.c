// SPDX-License-Identifier: GPL-2.0-only
/* Any configuration is refused with a line number, or gives numbers that sikod can work with. */

#include "../../../tools/sikod/config.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	SCOPED_POOL pool = { };
	struct config config;
	int line;

	if (config_parse(&pool, &config, data, size, &line)) {
		assert(line >= 1);
		return 0;
	}

	assert(config.rate > 0 && config.mqtt.rate > 0 && config.max_age > 0);
	for (int i = 0; i < config.slot_count; i++)
		assert(config.slots[i].modbus_unit >= 0 && config.slots[i].dead_band >= 0);

	return 0;
}
