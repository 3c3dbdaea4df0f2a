/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The rules that decide which transfers to make for one reading, and which frame to
 * deliver. judge.c states them. The caller does all I/O:
 *
 *   ssi_judge_begin(judge, rest_ns);
 *   do
 *           make the transfer that judge->request describes;
 *   while (!ssi_judge_see(judge, &burst));
 *   deliver judge->result;
 */
#ifndef SSI_JUDGE_H
#define SSI_JUDGE_H

#include "signs.h"

/* The long pause is this many described monoflop times. No encoder's is taken to be longer. */
#define SSI_LONG_PAUSES		4
/* After a longer rest, a reading begins with a lead-in frame. */
#define SSI_LONG_REST_NS	50000000

/**
 * struct ssi_request - the next transfer
 * @len: how many bytes to read, in whole words
 * @long_pause: let the clock rest for the long pause first, not only the monoflop time
 * @lead_in: in the same message, send a lead-in frame and a long pause first
 */
struct ssi_request {
	unsigned int len;
	bool long_pause;
	bool lead_in;
};

/**
 * struct ssi_burst - what a transfer brought
 * @latched: when the encoder took the position, in ns
 * @took: how long the transfer lasted, in ns
 * @shared: the controller has other devices too
 * @bytes: as many as were requested, in the order of the wire
 * @lead_in: the lead-in frame, in as many bytes
 */
struct ssi_burst {
	s64 latched;
	s32 took;
	bool shared;
	u8 bytes[SSI_MAX_BYTES];
	u8 lead_in[SSI_MAX_BYTES];
};

/**
 * struct ssi_reading - the state of the reading in progress
 * @transfers: how many transfers the reading has taken
 * @fresh: how many frames in a row were fresh
 * @doubted: how many fresh frames were not known to be whole
 * @wants_long: the next transfer is a long one
 * @retried: the last frame was not fresh
 * @held_up: the last transfer took very long
 * @retaken: a frame was passed over for its timestamp
 * @awaits_next: the result so far is fresh and whole if the next frame has the same head
 * @restarted_tails: how many long transfers in a row showed a restart after the frame
 * @favourite: the position that most long transfers gave
 * @favourite_fault: the fault that came with @favourite
 * @majority: by how many transfers @favourite leads all other results
 * @faults: a bit for each fault that a frame showed, whether it was delivered or not
 * @warned: a frame warned
 */
struct ssi_reading {
	unsigned int transfers;
	unsigned int fresh;
	unsigned int doubted;
	bool wants_long;
	bool retried;
	bool held_up;
	bool retaken;
	bool awaits_next;
	unsigned int restarted_tails;
	s64 favourite;
	enum position_fault favourite_fault;
	unsigned int majority;
	u32 faults;
	bool warned;
};

/**
 * struct ssi_judge - one encoder's state
 * @wire: set by the caller
 * @request: for the caller
 * @result: for the caller, once ssi_judge_see() has returned true
 * @reading: the reading in progress
 * @len: the length of a plain transfer; for BiSS-C it grows with the latest start bit seen
 * @head: how the last fresh frame began; see &struct ssi_frame
 * @hides_early_frame: a frame clocked too early might begin just as the last frame did
 * @shared: at the last transfer, the controller had other devices too
 * @good_lead_ins: how many lead-in frames in a row were not shifted
 * @spoiled_firsts: in how many readings in a row the first frame was shifted or early
 * @clean_tails: how many long transfers in a row showed no restart after the frame
 * @plain: the durations of plain transfers, which read one frame
 * @doubled: the durations of long transfers, which read twice a frame's length
 */
struct ssi_judge {
	const struct ssi_wire *wire;
	struct ssi_request request;
	struct ssi_frame result;
	struct ssi_reading reading;

	unsigned int len;
	u32 head;
	bool hides_early_frame;
	bool shared;
	unsigned int good_lead_ins;
	unsigned int spoiled_firsts;
	unsigned int clean_tails;
	struct ssi_timing plain;
	struct ssi_timing doubled;
};

void ssi_judge_init(struct ssi_judge *judge, const struct ssi_wire *wire);
void ssi_judge_distrust_clock(struct ssi_judge *judge);
void ssi_judge_begin(struct ssi_judge *judge, s64 rest_ns);
bool ssi_judge_see(struct ssi_judge *judge, const struct ssi_burst *burst);
bool ssi_judge_always_drops_a_frame(const struct ssi_judge *judge);

static inline bool ssi_line_is_stuck(enum position_fault fault)
{
	return fault == POSITION_LINE_HIGH || fault == POSITION_LINE_LOW;
}

#endif
