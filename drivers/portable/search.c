// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding out which model is at an address, without writing to the device.
 *
 * The MA501 and the four variants of the MA10/4 share one identifier. They differ in which read
 * commands they answer, so these commands are called the "telling reads":
 *
 *   command (hex)         10  18  1c  6c
 *   MA501                 x
 *   MA10/4 incremental        x   x   x
 *   MA10/4 SSI                x   x
 *   MA10/4 speed                  x
 *   MA10/4 pieces             x
 *
 * A device that does not answer one of a model's reads is not that model. The reverse is less
 * sure, because no manual says that a variant refuses the reads that it lacks. So an extra
 * answer counts against a model only if the device is seen to refuse some other read.
 *
 * The reads 1e and 1f are of no use here. They depend on the settings in the device's menu, and
 * the editions of the manual disagree on them.
 */

#include "search.h"

/* In the order of the SIKONETZ3_READS_* bits */
static const u8 telling_reads[] = { 0x10, 0x18, 0x1c, 0x6c };

/* One read, with retries */
int sikonetz3_search_read(const struct sikonetz3_search *search, u8 command, u32 *data)
{
	unsigned int attempts = SIKONETZ3_ATTEMPTS;
	int ret;

	do {
		ret = search->read(search->port, search->address, command, data);
		/* Most addresses are empty, and are asked only once. */
		if (ret == -ETIMEDOUT && command == SIKONETZ3_IDENTIFY)
			break;
	} while (sikonetz3_is_line_error(ret) && --attempts);

	return ret;
}

/*
 * Try a read that the device may not have. If no attempt gets a usable reply, but the device
 * still gives its identity, return -EOPNOTSUPP as if the device had refused.
 *
 * The identity is asked only after the last attempt. A slow device misses a request that comes
 * straight after a reply, so asking between the attempts would make it miss them all.
 */
int sikonetz3_search_probe(struct sikonetz3_search *search, u8 command, u32 *data)
{
	bool garbled = false;
	unsigned int attempt;
	u32 identity;
	int ret;

	for (attempt = 0; attempt < SIKONETZ3_ATTEMPTS; attempt++) {
		ret = search->read(search->port, search->address, command, data);
		if (!sikonetz3_is_line_error(ret))
			return ret;
		garbled |= ret == -EBADMSG;
	}

	ret = search->read(search->port, search->address, SIKONETZ3_IDENTIFY, &identity);
	if (ret == -ETIMEDOUT)
		return ret;
	if (ret || identity != search->identity)
		return -EBADMSG;
	search->garbled |= garbled;

	return -EOPNOTSUPP;
}

/* Return 1 if the device answers all of @reads, 0 if not, or the line's error. */
static int sikonetz3_search_answers(struct sikonetz3_search *search, u8 reads)
{
	unsigned int i;
	u32 unused;
	int ret;

	for (i = 0; i < ARRAY_SIZE(telling_reads); i++) {
		if (!(reads & BIT(i)))
			continue;

		if (!(search->asked & BIT(i))) {
			ret = sikonetz3_search_probe(search, telling_reads[i], &unused);
			if (sikonetz3_is_line_error(ret))
				return ret;
			search->asked |= BIT(i);
			search->answered |= ret ? 0 : BIT(i);
		}
		if (!(search->answered & BIT(i)))
			return 0;
	}

	return 1;
}

/*
 * Check the device against @model; @search->identity must be set. Return 0, -ENODEV if there is
 * evidence that the device is another model, or the line's error.
 */
int sikonetz3_search_check(struct sikonetz3_search *search, const struct sikonetz3_model *model)
{
	int ret;

	if (model->identifier && model->identifier != (u8)search->identity)
		return -ENODEV;

	ret = sikonetz3_search_answers(search, model->has);
	if (ret > 0 && (model->lacks & ~SIKONETZ3_READS_INDEX)) {
		ret = sikonetz3_search_answers(search, model->lacks);
		if (ret <= 0)
			return ret;
		/*
		 * The device answers a read that @model lacks. Accept the device only if it
		 * seems to refuse nothing, which the read of the index type shows.
		 */
		ret = sikonetz3_search_answers(search, SIKONETZ3_READS_INDEX);
	}
	if (ret)
		return ret < 0 ? ret : 0;

	return search->garbled ? -EBADMSG : -ENODEV;
}

/* @model has passed the check. Set @search->unconfirmed if another variant would fit too. */
int sikonetz3_search_confirm(struct sikonetz3_search *search, const struct sikonetz3_model *model)
{
	int ret = model->lacks ? sikonetz3_search_answers(search, model->lacks) : 0;

	search->unconfirmed = ret > 0;

	return ret < 0 ? ret : 0;
}

/*
 * Identify the device at the address. Return 0 with @search->model set, -EBADMSG if two devices
 * may share the address, or the error of the identity read.
 */
int sikonetz3_search_model(struct sikonetz3_search *search)
{
	const struct sikonetz3_model *model, *found = NULL;
	int ret;

	ret = sikonetz3_search_read(search, SIKONETZ3_IDENTIFY, &search->identity);
	if (ret)
		return ret;

	for (model = sikonetz3_models; model->identifier && !search->unconfirmed; model++) {
		ret = sikonetz3_search_check(search, model);
		/* Two devices on one address may send the same identity, then collide here. */
		if (sikonetz3_is_line_error(ret) || search->garbled)
			return -EBADMSG;
		if (ret)
			continue;

		search->unconfirmed = found;
		found = found ?: model;
	}
	/* The last model takes any identifier. */
	search->model = found ?: model;

	return 0;
}
