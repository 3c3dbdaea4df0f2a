/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The judge decides which SPI transfers to make for one reading, and which frame to deliver.
 * judge.c explains its rules and its terms. The caller does all I/O:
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

/*
 * The "long pause" lasts this many times the described monoflop time. The rules assume that no
 * encoder's real monoflop time is longer than the long pause.
 */
#define SSI_LONG_PAUSES		4
/* If the clock has rested for longer than this, a reading begins with a lead-in frame. */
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
 * struct ssi_burst - the result of one transfer
 * @latched: when the encoder took the position, in ns
 * @took: how long the transfer lasted, in ns
 * @shared: the SPI controller has other devices too
 * @bytes: as many as were requested, in the order of the wire
 * @lead_in: the bytes of the lead-in frame, if one was requested; as many as in @bytes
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
 * @wants_long: the next transfer is a long transfer
 * @retried: the last frame was not fresh, so the next transfer is a retry
 * @held_up: the last transfer took over HELD_UP_NS longer than the quickest
 * @retaken: a frame has been read again because its timestamp was uncertain
 * @awaits_next: the judge's result will be delivered if the next frame has the same head
 * @restarted_tails: how many long transfers in a row showed a restart after the frame
 * @favourite: the position that leads the vote of rule 5
 * @favourite_fault: the fault that came with @favourite
 * @majority: by how many votes @favourite leads
 * @faults: a bit for each fault that a frame showed, whether it was delivered or not
 * @warned: a frame had a warning bit set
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
 * struct ssi_judge - what the judge remembers about one encoder
 * @wire: the encoder and its controller; the caller owns this
 * @request: the transfer that the caller must make next
 * @result: the frame to deliver, once ssi_judge_see() has returned true
 * @reading: the reading in progress
 * @len: the length of a plain transfer; for BiSS-C it grows with the latest start bit seen
 * @head: the head of the last fresh frame
 * @hides_early_frame: if the next frame is clocked too early, its head may not show that, so the
 *	next transfer waits for the long pause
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
