/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding out which model is at an address, without writing to the device. */
#ifndef SIKONETZ3_SEARCH_H
#define SIKONETZ3_SEARCH_H

#include "models.h"
#include "telegram.h"

/*
 * Send one read request. Return 0, -ETIMEDOUT for silence, -EBADMSG for garbage,
 * or another errno for a refusal.
 */
typedef int sikonetz3_read_t(void *port, u8 address, u8 command, u32 *data);

/**
 * struct sikonetz3_search - the state and the result of identifying the device at one address
 * @read: the caller's function that sends one read request
 * @port: passed to @read
 * @address: the address to ask
 * @identity: the device's reply to SIKONETZ3_IDENTIFY
 * @model: set to the model, or left NULL
 * @unconfirmed: the answers fit that model, but do not rule out another
 * @garbled: a read got garbled replies and no good one, although the identity was readable
 * @asked: the telling reads that have been sent, as SIKONETZ3_READS_* bits
 * @answered: the telling reads that were answered
 */
struct sikonetz3_search {
	sikonetz3_read_t *read;
	void *port;
	u8 address;
	u32 identity;
	const struct sikonetz3_model *model;
	bool unconfirmed;
	bool garbled;
	u8 asked;
	u8 answered;
};

int sikonetz3_search_read(const struct sikonetz3_search *search, u8 command, u32 *data);
int sikonetz3_search_probe(struct sikonetz3_search *search, u8 command, u32 *data);
int sikonetz3_search_check(struct sikonetz3_search *search, const struct sikonetz3_model *model);
int sikonetz3_search_confirm(struct sikonetz3_search *search, const struct sikonetz3_model *model);
int sikonetz3_search_model(struct sikonetz3_search *search);

#endif
