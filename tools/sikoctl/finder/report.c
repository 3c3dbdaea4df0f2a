// SPDX-License-Identifier: GPL-2.0-only
/* Printing an encoder's scan as text and as JSON. Only a known fact is given a value. */

#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "report.h"

#define LINE_WIDTH	76

static const char beyond_any_scan[] =
	"The direction, error values, and monoflop and start-up times: see the data sheet.";

const char *encoder_code_name(const struct ssi_format *frame)
{
	return frame->excess ? "gray-excess" : frame->gray ? "gray" : "binary";
}

static const char *sign_name(const struct ssi_format *frame)
{
	static const char * const names[] = {
		[SSI_UNSIGNED] = "none",
		[SSI_TWOS_COMPLEMENT] = "twos-complement",
		[SSI_SIGN_MAGNITUDE] = "sign-magnitude",
	};

	return names[frame->sign];
}

static const char *check_name(const struct ssi_format *frame)
{
	if (frame->parity)
		return frame->parity == SSI_ODD_PARITY ? "odd-parity" : "even-parity";

	return frame->crc_polynomial ? "crc" : "none";
}

static double count_nanometers(const struct encoder_scale *scale)
{
	return (double)scale->nanometers / (scale->divisor ?: 1);
}

static const char *check_text(const struct ssi_format *frame)
{
	if (!frame->crc_polynomial)
		return check_name(frame);

	return format("CRC-%u, polynomial 0x%x, from 0x%x%s", ssi_crc_bits(frame),
		      frame->crc_polynomial, frame->crc_start,
		      frame->crc_inverted ? ", inverted" : "");
}

static const char *scale_text(const struct encoder_finding *found)
{
	if (found->rotary)
		return format("%llu counts a revolution (measured %.6g)", found->scale.steps,
			      found->scale.measured);

	return format("%.9g nm a count (measured %.6g)", count_nanometers(&found->scale),
		      found->scale.measured);
}

static const char *position_text(const struct encoder_finding *found)
{
	if (found->known & FACT_FIRST_BIT)
		return format("%u bits, after %u leading bits", found->format.position_bits,
			      found->format.leading_bits);

	return format("%zu to %u bits",
		      (size_t)(strrchr(found->pattern, 'p') - strchr(found->pattern, 'p') + 1),
		      found->format.position_bits);
}

static void print_doubt(FILE *file, const char *margin, const char *text)
{
	for (const char *bullet = "- "; *text; bullet = "  ") {
		size_t len = strlen(text);

		if (len > LINE_WIDTH)
			len = (char *)memrchr(text, ' ', LINE_WIDTH + 1) - text;
		fprintf(file, "%s%s%.*s\n", margin, bullet, (int)len, text);
		text += len + !!text[len];
	}
}

void print_encoder_summary(FILE *file, const struct encoder_finding *found, const char *margin)
{
	const struct ssi_format *frame = &found->format;
	const struct {
		const char *name;
		unsigned int needs;
		const char *value;
	} rows[] = {
		{ "Protocol", FACT_PROTOCOL, ssi_is_biss(frame) ? "BiSS-C" : "SSI" },
		{ "Frame", FACT_PROTOCOL,
		  format("%s%zu bits, %s", found->known & FACT_LENGTH ? "" : "at least ",
			 strlen(found->pattern), frame->double_read ? "repeated" : "sent once") },
		{ "Bits", 0, found->pattern },
		{ "", 0, "(0, 1 never changed; p position; s status; c check; ? unknown)" },
		{ "Check", FACT_CHECK, check_text(frame) },
		{ "Code", FACT_CODE, encoder_code_name(frame) },
		{ "Position", FACT_LAST_BIT,
		  found->known & FACT_LAST_BIT ? position_text(found) : NULL },
		{ "Sign", FACT_SIGN, sign_name(frame) },
		{ "Travel", FACT_LAST_BIT,
		  format("%lld counts; %+lld from start to end", found->travel, found->net) },
		{ "Scale", FACT_SCALE, scale_text(found) },
		{ "Frames", 0,
		  format("%zu read, %zu set aside as damaged", found->frames,
			 found->frames - found->whole) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		fprintf(file, "%s%-9s %s\n", margin, rows[i].name,
			rows[i].needs & ~found->known ? "could not tell" : rows[i].value);

	fprintf(file, "%.*s\n%sCould not tell:\n", *margin ? (int)strlen(margin) - 1 : 0, margin,
		margin);
	for (int i = 0; i < found->doubt_count; i++)
		print_doubt(file, margin, found->doubts[i]);
	if (found->known & FACT_SCALE)
		print_doubt(file, margin,
			    "Whether the travel was right. The scale is the one usual value near what was measured, and holds if the travel was exact to 1%.");
	print_doubt(file, margin, beyond_any_scan);
}

static const char *json_flag(bool flag)
{
	return flag ? "true" : "false";
}

void print_encoder_json(FILE *file, const struct encoder_finding *found)
{
	const struct ssi_format *frame = &found->format;
	const struct encoder_scale *scale = &found->scale;
	const struct {
		const char *key;
		unsigned int needs;
		const char *value;
	} members[] = {
		{ "protocol", FACT_PROTOCOL, ssi_is_biss(frame) ? "\"biss-c\"" : "\"ssi\"" },
		{ "frame_bits", FACT_LENGTH, format("%zu", strlen(found->pattern)) },
		{ "pattern", 0, quote_json(forever, found->pattern) },
		{ "repeated", FACT_PROTOCOL, json_flag(frame->double_read) },
		{ "check", FACT_CHECK, quote_json(forever, check_name(frame)) },
		{ "crc", FACT_CHECK, !frame->crc_polynomial ? NULL :
		  format("{\"polynomial\": %u, \"start\": %u, \"inverted\": %s}",
			 frame->crc_polynomial, frame->crc_start, json_flag(frame->crc_inverted)) },
		{ "code", FACT_CODE, quote_json(forever, encoder_code_name(frame)) },
		{ "leading_bits", FACT_FIRST_BIT, format("%u", frame->leading_bits) },
		{ "position_bits", FACTS_LAYOUT, format("%u", frame->position_bits) },
		{ "trailing_bits", FACT_LAST_BIT | FACT_LENGTH,
		  format("%u", frame->trailing_bits) },
		{ "sign", FACT_SIGN, quote_json(forever, sign_name(frame)) },
		{ "travel_counts", FACT_LAST_BIT, format("%lld", found->travel) },
		{ "net_counts", FACT_LAST_BIT, format("%lld", found->net) },
		{ "resolution_nanometers", FACT_SCALE,
		  found->rotary ? NULL : format("%.15g", count_nanometers(scale)) },
		{ "steps_per_revolution", FACT_SCALE,
		  found->rotary ? format("%llu", scale->steps) : NULL },
		{ "frames", 0, format("%zu", found->frames) },
		{ "damaged_frames", 0, format("%zu", found->frames - found->whole) },
		{ "complete", 0, json_flag(!found->missing) },
	};

	fputs("{\n", file);
	for (size_t i = 0; i < ARRAY_SIZE(members); i++)
		fprintf(file, "  \"%s\": %s,\n", members[i].key,
			members[i].needs & ~found->known ? "null" : members[i].value ?: "null");

	fputs("  \"could_not_tell\": [\n", file);
	for (int i = 0; i < found->doubt_count; i++)
		fprintf(file, "    %s,\n", quote_json(forever, found->doubts[i]));
	fprintf(file, "    %s\n  ]\n}\n", quote_json(forever, beyond_any_scan));
}
