/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Encoding and parsing SIKONETZ3 telegrams, which are 3 or 6 bytes long:
 *
 *   short:  address | command | check
 *   long:   address | command | low | middle | high | check
 *
 * The address byte has the address in bits 0-4, broadcast in bit 6 and "short" in bit 7. Bit 5
 * is spare. The check byte is the XOR of the other bytes.
 *
 * This code does no I/O and keeps no state of its own, so tests and fuzzers can build it too.
 */
#ifndef SIKONETZ3_TELEGRAM_H
#define SIKONETZ3_TELEGRAM_H

#include "portable.h"

#define SIKONETZ3_MAX_ADDRESS		31
#define SIKONETZ3_SHORT			3
#define SIKONETZ3_LONG			6
/* How often a single request is tried */
#define SIKONETZ3_ATTEMPTS		3

/* The commands for settings are in the models' tables. */
#define SIKONETZ3_POSITION		0x16
#define SIKONETZ3_IDENTIFY		0x1b
#define SIKONETZ3_PROGRAMMING_ON	0x32
#define SIKONETZ3_PROGRAMMING_OFF	0x33
#define SIKONETZ3_STATUS		0x3a
#define SIKONETZ3_CLEAR_STATUS		0x3b
#define SIKONETZ3_CALIBRATE		0x48
#define SIKONETZ3_FREEZE		0x4f

enum sikonetz3_kind {
	SIKONETZ3_READ,		/* short request, long reply */
	SIKONETZ3_WRITE,	/* long request, long reply */
	SIKONETZ3_ACTION,	/* short request, the same bytes back */
};

/**
 * struct sikonetz3_request - what to send
 * @kind: the lengths of request and reply
 * @address: 1 to 31
 * @command: the second byte of the telegram
 * @data: 24 bits, for a write
 * @spare_bit: accept a reply that has bit 5 of its address byte set. Four more double-bit errors
 *	then go undetected, so set this only for devices that need it
 */
struct sikonetz3_request {
	enum sikonetz3_kind kind;
	u8 address;
	u8 command;
	u32 data;
	bool spare_bit;
};

enum sikonetz3_verdict {
	SIKONETZ3_WAITING,
	SIKONETZ3_ANSWERED,
	/* This looks like the reply, but the next byte may show that it began one byte later. */
	SIKONETZ3_DOUBTFUL,
	/* The line is out of step, so no later byte can be trusted to answer this request. */
	SIKONETZ3_SPOILED,
	/* The sensor's error telegrams */
	SIKONETZ3_BAD_CHECK,
	SIKONETZ3_BAD_COMMAND,
	SIKONETZ3_BAD_VALUE,
};

/**
 * struct sikonetz3_parser - finds the reply to one request in a byte stream
 * @request: the request as sent
 * @request_len: the length of @request
 * @reply_len: length of a good reply
 * @expect_echo: the first copy of the request that arrives is the line's echo, not the reply
 * @ignored_bits: the bits of a reply's address byte that are not compared
 * @window: bytes that may be the start of a telegram
 * @fill: the number of bytes in @window
 * @echoed: the request has come back
 * @strays: how many bytes belonged to no telegram, up to 255
 * @verdict: the result so far
 * @data: the 24 data bits of a long reply
 * @spare_bit: the reply had bit 5 of its address byte set
 */
struct sikonetz3_parser {
	u8 request[SIKONETZ3_LONG];
	u8 request_len;
	u8 reply_len;
	bool expect_echo;
	u8 ignored_bits;
	u8 window[SIKONETZ3_LONG];
	u8 fill;
	bool echoed;
	u8 strays;
	enum sikonetz3_verdict verdict;
	u32 data;
	bool spare_bit;
};

/* A "line error" is silence or a garbled telegram. A sensor's refusal is not a line error. */
static inline bool sikonetz3_is_line_error(int error)
{
	return error == -ETIMEDOUT || error == -EBADMSG;
}

extern const u8 sikonetz3_freeze_telegram[SIKONETZ3_SHORT];

unsigned int sikonetz3_encode(const struct sikonetz3_request *request, u8 *bytes);
void sikonetz3_parser_start(struct sikonetz3_parser *parser,
			    const struct sikonetz3_request *request, bool line_echoes);
void sikonetz3_parser_feed(struct sikonetz3_parser *parser, u8 byte);
void sikonetz3_parser_feed_damaged(struct sikonetz3_parser *parser);
bool sikonetz3_parser_heard_noise(const struct sikonetz3_parser *parser);

#endif
