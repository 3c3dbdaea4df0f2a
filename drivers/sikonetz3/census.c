// SPDX-License-Identifier: GPL-2.0-only
/* The census: a search of all addresses, for a bus whose sensors nobody has described. */

#include <linux/bitops.h>
#include <linux/export.h>

#include "../common/compat.h"
#include "../portable/search.h"
#include "census.h"
#include "pause.h"

static int sikonetz3_census_read(void *master, u8 address, u8 command, u32 *data)
{
	const struct sikonetz3_request request = {
		.kind = SIKONETZ3_READ,
		.address = address,
		.command = command,
		.spare_bit = true,
	};
	struct sikonetz3_reply reply;
	int ret;

	/* A silent address is asked only once, so pause long enough for a slow sensor to hear. */
	ret = sikonetz3_master_transact(master, &request, SIKONETZ3_SAFE_PAUSE_US, 0, &reply);
	*data = reply.data;

	return ret;
}

static void sikonetz3_census_add(struct sikonetz3_census *census,
				 const struct sikonetz3_search *search)
{
	census->sensors[census->count++] = (struct sikonetz3_description){
		.address = search->address,
		.model = search->model,
		.unconfirmed = search->unconfirmed,
	};
	census->found |= BIT(search->address);
	census->turns = 0;
}

/*
 * Ask the next address, and return whether the search is over. The sensors may get
 * power in mid-search, so it goes round until each address has had its turn since
 * the last sensor was found.
 */
bool sikonetz3_census_step(struct sikonetz3_census *census, struct sikonetz3_master *master)
{
	u8 address = census->address % SIKONETZ3_MAX_ADDRESS + 1;
	struct sikonetz3_search search = {
		.read = sikonetz3_census_read,
		.port = master,
		.address = address,
	};
	int ret;

	census->address = address;
	census->turns++;
	if (!(census->found & BIT(address))) {
		ret = sikonetz3_search_model(&search);
		__assign_bit(address, &census->garbled, ret == -EBADMSG);
		if (!ret)
			sikonetz3_census_add(census, &search);
	}

	return census->turns == SIKONETZ3_MAX_ADDRESS;
}
EXPORT_SYMBOL_NS_GPL(sikonetz3_census_step, SIKONETZ3_NAMESPACE);
