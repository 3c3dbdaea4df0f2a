// SPDX-License-Identifier: GPL-2.0-only
/* What a survey's replies say about each assumption, and what to do where one is wrong. */

#include <stdarg.h>

#include "../../../drivers/portable/search.h"
#include "../cli/support.h"
#include "survey.h"

#define CONFIRMED	"confirmed"
#define CONTRADICTED	"contradicted"
#define NOT_SEEN	"not seen"

/* The axis has moved if it travels this far in two seconds. A smaller change may be jitter. */
#define MOVED_COUNTS	20
#define MAX_GAP_US	100000
/* Status bit 3 means "frozen" on an MSA111C, and "cable-break" on an AEA111/1. */
#define STATUS_BIT_3	BIT(3)
#define AEA111_NO_TAPE	(BIT(0) | BIT(3))

static __printf(3, 4) void say(const char *topic, const char *verdict, const char *text, ...)
{
	va_list args;

	printf("  %-14s %-13s ", topic, verdict);
	va_start(args, text);
	vprintf(text, args);
	va_end(args);
	putchar('\n');
}

static int recall(void *survey, u8 address, u8 command, u32 *data)
{
	const struct survey_reply *reply = &((const struct survey *)survey)->reads[command];

	*data = reply->data;

	return reply->error;
}

static s32 counts_of(const struct survey_reply *reply)
{
	return (s32)(reply->data << 8) >> 8;
}

static bool is_position(const struct sikonetz3_model *model, const struct survey_reply *reply)
{
	return !reply->error && !sikonetz3_sentinel_fault(model, reply->data);
}

/*
 * The displays' manuals give their identifier as "21". If that is hexadecimal, a display has the
 * same identifier as an MSA111C. Only a display answers the reads 0x10 or 0x72.
 */
static bool is_disguised_display(const struct survey *survey)
{
	return (u8)survey->reads[SIKONETZ3_IDENTIFY].data == 0x21 &&
	       (!survey->reads[0x10].error || !survey->reads[0x72].error);
}

static void judge_identifier(const struct survey *survey, const struct sikonetz3_model *model)
{
	u8 identifier = survey->reads[SIKONETZ3_IDENTIFY].data;

	if (is_disguised_display(survey))
		say("identifier", CONTRADICTED,
		    "It is a display with an MSA111C's identifier; describe it as siko,sikonetz3-node.");
	else if (model->identifier)
		say("identifier", CONFIRMED, "It is %u, as in the manual.", identifier);
	else
		say("identifier", identifier == 0x23 || identifier == 21 ? CONTRADICTED : NOT_SEEN,
		    "%u, with these reads, fits no manual; describe it as siko,sikonetz3-node.",
		    identifier);
}

static void judge_variant(const struct sikonetz3_search *search)
{
	const struct sikonetz3_model *model = search->model;

	if (search->unconfirmed)
		say("variant", NOT_SEEN,
		    "It answers the reads of several displays; take compatible and siko,variant from its type plate.");
	else if (model->variant)
		say("variant", CONFIRMED, "Its reads fit only siko,variant = \"%s\".",
		    model->variant);
	else if (model->has)
		say("variant", CONFIRMED, "Its reads fit only %s.", model->compatible);
}

static void judge_refusals(const struct survey *survey)
{
	if (!survey->bad_check)
		say("refusals", CONFIRMED, "An error is a short telegram.");
	else if (survey->bad_check == -ETIMEDOUT)
		say("refusals", NOT_SEEN, "It ignores a bad request, which does no harm.");
	else
		say("refusals", CONTRADICTED,
		    "Its errors will count as corrupt, and a scan may miss it; name its model in the devicetree, or to sikoctl attach.");
}

static void judge_gap(const char *topic, const char *after, int gap_us, const char *property)
{
	/* The gap that worked also included the host's own delay, so advise half as much again. */
	int advised = gap_us * 3 / 2;

	if (gap_us == NO_GAP_WORKS)
		say(topic, CONTRADICTED,
		    "It misses requests at any gap; check the wiring, then try %s = <%d>.",
		    property, MAX_GAP_US);
	else if (gap_us)
		say(topic, CONTRADICTED, "It needs up to %d us after %s; set %s = <%d>.", gap_us,
		    after, property, advised);
	else
		say(topic, CONFIRMED, "It needs no gap after %s, beyond this port's own delay.",
		    after);
}

static void judge_freeze(const struct survey *survey, const struct sikonetz3_model *model)
{
	const struct survey_reply *after = survey->after, *status = &survey->frozen_status;
	int travel = abs(counts_of(&after[1]) - counts_of(&survey->before));
	int held_back = abs(counts_of(&after[1]) - counts_of(&after[0]));
	bool moved = is_position(model, &survey->before) && is_position(model, &after[0]) &&
		     is_position(model, &after[1]) && is_position(model, &after[2]) &&
		     travel >= MOVED_COUNTS;

	if (model->status_names && !strcmp(model->status_names[3] ?: "", "frozen") &&
	    !status->error && (status->data & STATUS_BIT_3))
		say("freeze", CONFIRMED, "Its status shows that it obeys the broadcast.");
	else if (moved && 4 * held_back >= travel)
		say("freeze", CONFIRMED, "The broadcast holds its position.");
	else if (moved && after[2].data != after[1].data)
		say("freeze", CONTRADICTED,
		    "It ignores the broadcast, so it is later than its scan's timestamp; give it a bus of its own if that matters.");
	else
		say("freeze", NOT_SEEN, "Keep the axis moving in one direction during a survey.");
}

static void judge_resolution(const struct survey *survey, const struct sikonetz3_model *model)
{
	const struct survey_reply *reply = &survey->reads[model->resolution->read];

	if (reply->error)
		say("resolution", CONTRADICTED,
		    "It does not report one; set siko,resolution-nanometers to what sikoctl service shows.");
	else if ((u8)reply->data >= SIKONETZ3_RESOLUTIONS)
		say("resolution", CONTRADICTED,
		    "It reports the unknown code %u; describe it as siko,sikonetz3-node, with siko,resolution-nanometers.",
		    (u8)reply->data);
	else
		say("resolution", CONFIRMED, "It reports %u nm.",
		    sikonetz3_resolutions_nm[(u8)reply->data]);
}

/*
 * Tell two's complement from sign and magnitude. No tape reaches 2^22 counts below zero, so bit 22
 * of a negative position is set only in two's complement.
 */
static void judge_sign(const struct survey *survey, const struct sikonetz3_model *model)
{
	const struct survey_reply *position = &survey->reads[SIKONETZ3_POSITION];

	if (!is_position(model, position) || counts_of(position) >= 0)
		say("negatives", NOT_SEEN, "Run a survey with the axis below its zero point.");
	else if (position->data & BIT(22))
		say("negatives", CONFIRMED, "They are two's complement, if %d counts is right.",
		    counts_of(position));
	else
		say("negatives", CONTRADICTED,
		    "It reads %d counts, and seems to mean -%u; set calibration-value and calibrate, so that all travel is above zero.",
		    counts_of(position), position->data & 0x7fffff);
}

static void judge_no_position(const struct survey *survey, const struct sikonetz3_model *model)
{
	const struct survey_reply *position = &survey->reads[SIKONETZ3_POSITION];
	const struct survey_reply *status = &survey->reads[SIKONETZ3_STATUS];

	if (position->error == -EOPNOTSUPP || (!position->error && !is_position(model, position)))
		say("no position", CONFIRMED, "It has none, and says so in a way that is known.");
	else if (position->error)
		say("no position", NOT_SEEN, "Its reply was lost; run the survey again.");
	else if (model->void_status && !status->error && (status->data & AEA111_NO_TAPE))
		say("no position", CONTRADICTED,
		    "It gives %d counts while its status shows a fault, which may be an old one; set siko,check-status.",
		    counts_of(position));
	else
		say("no position", NOT_SEEN,
		    "It gives %d counts. Run a survey with its %s; if that was this one, set speed-limit.",
		    counts_of(position), model->variant ? "encoder unplugged" : "head lifted");
}

static void judge_status(const struct survey *survey, const struct sikonetz3_model *model)
{
	const struct survey_reply *position = &survey->reads[SIKONETZ3_POSITION];
	const struct survey_reply *status = &survey->reads[SIKONETZ3_STATUS];
	bool marked = !position->error && !is_position(model, position);

	if (status->error || (survey->frozen_status.data & ~status->data & STATUS_BIT_3) ||
	    (marked && !(status->data & AEA111_NO_TAPE)))
		say("status", CONTRADICTED,
		    "It is not the status register, so siko,check-status is of no use; keep below 0.3 m/s, and set speed-limit.");
	else if (status->data & model->void_status)
		say("status", CONFIRMED, "It shows faults, as siko,check-status needs.");
	else
		say("status", NOT_SEEN, "Run a survey with its head lifted.");
}

void survey_print_verdicts(const struct survey *survey)
{
	struct sikonetz3_search search = { recall, (void *)survey, survey->address };
	const struct sikonetz3_model *model;

	sikonetz3_search_model(&search);
	model = search.model;
	printf("\nverdicts on address %d, %s\n", survey->address,
	       model && !is_disguised_display(survey) ? model->name : "model unknown");
	if (survey->reads[SIKONETZ3_IDENTIFY].error) {
		say("identifier", NOT_SEEN,
		    "It gives none that can be read; check the wiring, and that no two devices have this address.");
		return;
	}

	judge_refusals(survey);
	judge_gap("reply gap", "a reply", survey->reply_gap_us, "siko,reply-gap-us");
	judge_gap("broadcast gap", "a broadcast", survey->broadcast_gap_us,
		  "siko,broadcast-gap-us");
	if (!model) {
		say("variant", NOT_SEEN,
		    "Some replies are garbled; check that no two devices have this address.");
		return;
	}

	judge_identifier(survey, model);
	if (is_disguised_display(survey))
		return;
	judge_variant(&search);
	if (model->resolution)
		judge_resolution(survey, model);
	if (model->features & (SIKONETZ3_FREEZES | SIKONETZ3_MAY_FREEZE))
		judge_freeze(survey, model);
	judge_sign(survey, model);
	if (model->sentinels || model->variant)
		judge_no_position(survey, model);
	if (model->void_status)
		judge_status(survey, model);
}
