/* SPDX-License-Identifier: GPL-2.0-only */
/* An RS-485 line with devices on it. Times are nanoseconds on the caller's clock. */
#ifndef SIM_BUS_H
#define SIM_BUS_H

#include "device.h"

#define SIM_MAX_DEVICES		40
#define SIM_MAX_FAULTS		4
#define SIM_QUEUE		256
#define SIM_LOG			4096

enum sim_fault_kind {
	FAULT_DEAF,		/* the request is lost */
	FAULT_GARBLE,		/* the request arrives with a bad check byte */
	FAULT_AWAY,		/* the device loses power for @value ms */
	FAULT_SILENT,		/* the reply is lost */
	FAULT_FLIP,		/* bit @value of the reply is inverted */
	FAULT_CUT_HEAD,		/* the reply's first @value bytes are lost */
	FAULT_CUT_TAIL,		/* the reply's last @value bytes are lost */
	FAULT_BREAK,		/* a break turns byte @value into zero, and ends the reply */
	FAULT_LEAD,		/* the stray byte @value comes before the reply */
	FAULT_TRAIL,		/* the stray byte @value comes after the reply */
	FAULT_SPLIT,		/* the reply's second half comes @value ms late */
	FAULT_LATE,		/* the whole reply comes @value ms late */
	FAULT_BAD_ECHO,		/* the next request's echo is damaged */
	FAULT_FLIP_PAIR,	/* data bit @value and its check bit are both inverted */
	SIM_FAULT_KINDS
};

/*
 * A fault affects only requests to address @to with the command @on, where 0 means any. It lets
 * @skip such requests pass, and then strikes the next @count.
 */
struct sim_fault {
	enum sim_fault_kind kind;
	s32 value;
	s32 to;
	s32 on;
	s32 skip;
	s32 count;
};

/* A reply on its way, and the delays that faults have added to it */
struct sim_reply {
	struct sim_answer answer;
	s64 split;
	bool late;
};

struct sim_counters {
	u32 requests;
	u32 faulted;
	u32 undetectable;	/* damaged replies whose check byte is still right */
	u32 violations;		/* how often the master broke a timing rule */
};

struct sim_bus {
	s64 char_ns;		/* one character's time; 0 if a real UART sets the pace */
	struct sim_device devices[SIM_MAX_DEVICES];
	int device_count;

	u8 request[6];
	int request_len;
	s64 request_start;
	s64 last_byte;
	s64 reply_end;
	s64 broadcast_end;
	s64 quiet_until;
	struct sim_counters counters;

	bool echo;
	bool damage_echo;
	bool noise;
	struct sim_fault faults[SIM_MAX_FAULTS];
	u64 random;
	u32 permille;
	bool blind;		/* random faults include those that the check byte misses */

	struct {
		u8 byte;
		s64 due;
	} queue[SIM_QUEUE];
	unsigned int head, tail;
	s64 last_due;
	s64 lagging_until;

	char log[SIM_LOG];
	int log_len;
};

extern const char * const sim_fault_names[SIM_FAULT_KINDS];

/* bus.c */
void sim_bus_init(struct sim_bus *bus, s64 char_ns);
void sim_bus_receive(struct sim_bus *bus, u8 byte, s64 now);
void sim_bus_queue(struct sim_bus *bus, u8 byte, s64 due);
bool sim_bus_next(struct sim_bus *bus, s64 now, s64 *due);
u8 sim_bus_take(struct sim_bus *bus);

/* faults.c */
int sim_faults_choose(struct sim_bus *bus, struct sim_fault *chosen);
bool sim_faults_hit_request(struct sim_bus *bus, const struct sim_fault *faults, int count,
			    s64 now);
void sim_faults_hit_reply(struct sim_bus *bus, const struct sim_fault *faults, int count,
			  struct sim_reply *reply);

/* control.c */
const char *sim_bus_control(struct sim_bus *bus, char *line, s64 now);
int sim_bus_report(const struct sim_bus *bus, char *text, int size);

#endif
