// SPDX-License-Identifier: GPL-2.0-only
/* Telling which model is at an address, with reads alone. */

#include <linux/bits.h>
#include <linux/err.h>

#include "search.h"

static int sikonetz3_search_read(struct sikonetz3_master *master, u8 address, u8 command,
				 struct sikonetz3_reply *reply)
{
	const struct sikonetz3_request request = {
		.kind = SIKONETZ3_READ,
		.address = address,
		.command = command,
	};
	unsigned int attempts = SIKONETZ3_ATTEMPTS;
	int ret;

	do {
		ret = sikonetz3_master_transact(master, &request, 0, reply);
		/* Most addresses are empty, and are asked only once. */
		if (ret == -ETIMEDOUT && command == SIKONETZ3_IDENTIFY)
			break;
	} while (sikonetz3_is_line_error(ret) && --attempts);

	return ret;
}

static const struct sikonetz3_model *sikonetz3_search_model(struct sikonetz3_master *master,
							    u8 address)
{
	const struct sikonetz3_model *model;
	struct sikonetz3_reply identity, reply;
	int ret;

	ret = sikonetz3_search_read(master, address, SIKONETZ3_IDENTIFY, &identity);
	if (ret)
		return ERR_PTR(ret);

	/* The last model takes any identifier. */
	for (model = sikonetz3_models; model->identifier; model++) {
		if (model->identifier != (u8)identity.data)
			continue;
		if (!model->answers)
			break;

		ret = sikonetz3_search_read(master, address, model->answers, &reply);
		if (sikonetz3_is_line_error(ret))
			return ERR_PTR(-EBADMSG);
		if (!ret)
			break;
	}

	return model;
}

/* Ask the next address, and return whether it was the last. */
bool sikonetz3_search_step(struct sikonetz3_search *search, struct sikonetz3_master *master)
{
	const struct sikonetz3_model *model = sikonetz3_search_model(master, ++search->address);

	if (!IS_ERR(model))
		search->sensors[search->count++] = (struct sikonetz3_description){
			.address = search->address,
			.model = model,
		};
	else if (PTR_ERR(model) == -EBADMSG)
		search->garbled |= BIT(search->address);

	return search->address == SIKONETZ3_MAX_ADDRESS;
}
