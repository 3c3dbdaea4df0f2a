// SPDX-License-Identifier: GPL-2.0-only
/* An encoder's scan as a devicetree overlay. */

#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "report.h"

#define BISS_POLYNOMIAL		0x43
#define BISS_BUSY_CLOCKS	32

/* Each of these prints nothing for a @value that is the binding's default of none. */
static void print_flag(FILE *file, const char *name, bool value)
{
	if (value)
		fprintf(file, "\t\t%s;\n", name);
}

static void print_number(FILE *file, const char *name, u64 value)
{
	if (value)
		fprintf(file, "\t\t%s = <%llu>;\n", name, value);
}

static void print_mask(FILE *file, const char *name, u32 value)
{
	if (value)
		fprintf(file, "\t\t%s = <0x%x>;\n", name, value);
}

static void print_blank(FILE *file, const char *name, const char *hint)
{
	fprintf(file, "\t\t%s = <FILL_IN>;%s\n", name, hint ? format("\t/* %s */", hint) : "");
}

static void print_layout(FILE *file, const struct encoder_finding *found)
{
	const struct ssi_format *frame = &found->format;

	if (found->missing & FACTS_LAYOUT) {
		print_blank(file, "leading-bits", NULL);
		print_blank(file, "position-bits", NULL);
	} else {
		print_number(file, "leading-bits", frame->leading_bits);
		print_number(file, "position-bits", frame->position_bits);
	}
	if (found->missing & FACT_LAST_BIT)
		print_blank(file, "trailing-bits", "with the parity or CRC");
	else
		print_number(file, "trailing-bits", frame->trailing_bits);

	if (found->missing & FACT_CODE)
		fputs("\t\toutput-code = FILL_IN;\t/* \"gray\" or \"binary\" */\n", file);
	else
		fprintf(file, "\t\toutput-code = \"%s\";\n", encoder_code_name(frame));

	if (found->missing & FACT_SIGN) {
		fputs("\t\t<FILL_IN>;\t/* signed-position, sign-magnitude, or nothing */\n", file);
	} else {
		print_flag(file, "signed-position", frame->sign == SSI_TWOS_COMPLEMENT);
		print_flag(file, "sign-magnitude", frame->sign == SSI_SIGN_MAGNITUDE);
	}
}

static void print_checks(FILE *file, const struct encoder_finding *found)
{
	const struct ssi_format *frame = &found->format;
	bool biss = ssi_is_biss(frame);

	if (found->missing & FACT_PROTOCOL)
		return;

	if (frame->parity)
		fprintf(file, "\t\tparity = \"%s\";\n",
			frame->parity == SSI_ODD_PARITY ? "odd" : "even");
	if (!biss || frame->crc_polynomial != BISS_POLYNOMIAL)
		print_mask(file, "crc-polynomial", frame->crc_polynomial);
	print_mask(file, "crc-start", frame->crc_start);
	print_flag(file, "crc-inverted", frame->crc_inverted && !biss);
	if (frame->busy_clocks > BISS_BUSY_CLOCKS)
		print_number(file, "max-busy-clocks", frame->busy_clocks);
	print_flag(file, "double-read", frame->double_read);
	print_flag(file, "skip-idle-check", frame->skip_idle);
	print_flag(file, "skip-closing-check", frame->skip_closing);
}

static void print_flags(FILE *file, const struct encoder_finding *found)
{
	const struct ssi_format *frame = &found->format;

	if (found->missing & FACT_STATUS)
		fputs("\t\t<FILL_IN>;\t/* error and warning masks, or nothing */\n", file);

	if (!(found->missing & FACT_LAST_BIT)) {
		print_mask(file, "error-mask", frame->error.high);
		print_mask(file, "error-active-low-mask", frame->error.low);
		print_mask(file, "warning-active-low-mask", frame->warning.low);
	}
	if (found->missing & FACTS_LAYOUT)
		return;

	print_mask(file, "leading-error-mask", frame->leading_error.high);
	print_mask(file, "leading-error-active-low-mask", frame->leading_error.low);
	if (frame->bounded)
		fprintf(file, "\t\tvalid-range = <%lld %lld>;\t/* as far as was seen */\n",
			frame->least, frame->greatest);
}

static void print_scale(FILE *file, const struct encoder_finding *found, struct gearing gearing)
{
	const struct encoder_scale *scale = &found->scale;

	if (found->missing & FACT_SCALE) {
		if (found->rotary || gearing.pitch_nanometers || gearing.axis_turns)
			print_blank(file, "steps-per-revolution", NULL);
		else
			print_blank(file, "resolution-nanometers", "or steps-per-revolution");
		return;
	}

	print_number(file, "resolution-nanometers", scale->nanometers);
	print_number(file, "resolution-divisor", scale->divisor);
	if (scale->steps > UINT32_MAX)
		print_number(file, "single-turn-bits", top_bit(scale->steps));
	else
		print_number(file, "steps-per-revolution", scale->steps);

	if (found->missing & FACT_REVOLUTIONS)
		print_blank(file, "revolutions", NULL);
	else
		print_number(file, "revolutions", found->revolutions);
}

static void print_gearing(FILE *file, struct gearing gearing)
{
	print_number(file, "travel-per-revolution-nanometers", gearing.pitch_nanometers);
	if (gearing.axis_turns)
		fprintf(file, "\t\tgear-ratio = <%u %u>;\n", gearing.encoder_turns,
			gearing.axis_turns);
}

static void open_controller(FILE *file, const char *controller)
{
	fprintf(file, controller[0] == '/' ? "&{%s} {\n" : "&%s {\n", controller);
	fputs("\tstatus = \"okay\";\n\t#address-cells = <1>;\n\t#size-cells = <0>;\n\n", file);
}

void print_encoder_overlay(FILE *file, const struct encoder_finding *found,
			   const struct encoder_place *place)
{
	const char *node = format("encoder@%x", place->chip_select < 0 ? 0 : place->chip_select);

	fputs("/*\n * Found by sikoctl scan\n *\n", file);
	print_encoder_summary(file, found, " * ");
	fputs(" */\n\n/dts-v1/;\n/plugin/;\n\n", file);

	/* It holds the chip select. In a block of its own, dtc takes its address for no clash. */
	if (place->spidev_node && place->chip_select >= 0 && strcmp(place->spidev_node, node)) {
		open_controller(file, place->controller);
		fprintf(file, "\t%s {\n\t\treg = <%d>;\n\t\tstatus = \"disabled\";\n\t};\n};\n\n",
			place->spidev_node, place->chip_select);
	}

	open_controller(file, place->controller);
	fprintf(file, "\t%s {\n", node);
	if (found->missing & FACT_PROTOCOL)
		fputs("\t\tcompatible = FILL_IN;\t/* \"ssi-encoder\" or \"biss-c-encoder\" */\n",
		      file);
	else
		fprintf(file, "\t\tcompatible = \"%s-encoder\";\n",
			ssi_is_biss(&found->format) ? "biss-c" : "ssi");
	if (place->chip_select < 0)
		print_blank(file, "reg", "the chip select");
	else
		fprintf(file, "\t\treg = <%d>;\n", place->chip_select);
	print_number(file, "spi-max-frequency", place->hz);
	print_flag(file, "spi-cs-high", place->cs_high);
	if (place->label)
		fprintf(file, "\t\tlabel = %s;\n", quote_dts(forever, place->label));

	print_layout(file, found);
	print_checks(file, found);
	print_flags(file, found);
	print_scale(file, found, place->gearing);
	print_gearing(file, place->gearing);
	print_flag(file, "calibration-required", true);
	fputs("\t};\n};\n", file);
}
