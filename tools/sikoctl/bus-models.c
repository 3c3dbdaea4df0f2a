// SPDX-License-Identifier: GPL-2.0-only
#include "bus-models.h"
#include "sikoctl.h"

#define NM	"siko,resolution-nanometers"

const struct bus_model bus_models[] = {
	{ "msa510-1", "siko,msa510-1", NULL, 23 },
	{ "msa111c", "siko,msa111c", NULL, 33 },
	{ "aea111-1", "siko,aea111-1", NULL, 26 },
	{ "ma501", "siko,ma501", NULL, 21, 0x10, NM },
	{ "ma10-4-incremental", "siko,ma10-4", "incremental", 21, 0x6c, NM },
	{ "ma10-4-ssi", "siko,ma10-4", "ssi", 21, 0x1e, NM },
	{ "ma10-4-speed", "siko,ma10-4", "speed", 21, 0x1f, NM "-per-second", SPEED },
	{ "ma10-4-pieces", "siko,ma10-4", "pieces", 21, 0x18, "siko,resolution-pieces", PIECES },
	{ "sikonetz3-node", "siko,sikonetz3-node", NULL, 0, 0, NM },
	{ }
};

int parse_address(const char **text)
{
	char *end;
	long address = strtol(*text, &end, 10);

	if (*end != '=' || address < 1 || address > 31)
		errx(EXIT_USAGE, "'%s' does not start with an address from 1 to 31 and =", *text);
	*text = end + 1;

	return address;
}
