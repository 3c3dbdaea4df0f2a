// SPDX-License-Identifier: GPL-2.0-only
/* What a scan found out about an encoder, as a devicetree overlay and as lines for config.txt. */

#include "../../lib/text/quote.h"
#include "../cli/support.h"
#include "report.h"

#define BISS_POLYNOMIAL		0x43
#define BISS_BUSY_CLOCKS	32

/* Each property goes to both. Its parameter in config.txt mostly has the same name. */
struct output {
	FILE *file;
	struct config_txt *config;
};

/* A flag, a number or a mask of 0 is the binding's default, and is left out. */
static void print_flag(struct output out, const char *name, bool value)
{
	if (!value)
		return;

	fprintf(out.file, "\t\t%s;\n", name);
	config_txt_parameter(out.config, name, NULL);
}

static void print_cell(struct output out, const char *name, const char *value)
{
	fprintf(out.file, "\t\t%s = <%s>;\n", name, value);
	config_txt_parameter(out.config, name, value);
}

static void print_number(struct output out, const char *name, u64 value)
{
	if (value)
		print_cell(out, name, format("%llu", value));
}

static void print_mask(struct output out, const char *name, u32 value)
{
	if (value)
		print_cell(out, name, format("0x%x", value));
}

static void print_text(struct output out, const char *name, const char *value)
{
	fprintf(out.file, "\t\t%s = %s;\n", name, quote_dts(forever, value));
	config_txt_parameter(out.config, name, value);
}

static void print_blank(struct output out, const char *name, const char *hint)
{
	fprintf(out.file, "\t\t%s = <FILL_IN>;%s\n", name, hint ? format("\t/* %s */", hint) : "");
}

static void print_layout(struct output out, const struct encoder_finding *found)
{
	const struct ssi_format *frame = &found->format;

	if (found->missing & FACTS_LAYOUT) {
		print_blank(out, "leading-bits", NULL);
		print_blank(out, "position-bits", NULL);
	} else {
		print_number(out, "leading-bits", frame->leading_bits);
		print_number(out, "position-bits", frame->position_bits);
	}
	if (found->missing & FACT_LAST_BIT)
		print_blank(out, "trailing-bits", "with the parity or CRC");
	else
		print_number(out, "trailing-bits", frame->trailing_bits);

	if (found->missing & FACT_CODE)
		fputs("\t\toutput-code = FILL_IN;\t/* \"gray\" or \"binary\" */\n", out.file);
	else
		print_text(out, "output-code", encoder_code_name(frame));

	if (found->missing & FACT_SIGN) {
		fputs("\t\t<FILL_IN>;\t/* signed-position, sign-magnitude, or nothing */\n",
		      out.file);
	} else {
		print_flag(out, "signed-position", frame->sign == SSI_TWOS_COMPLEMENT);
		print_flag(out, "sign-magnitude", frame->sign == SSI_SIGN_MAGNITUDE);
	}
}

static void print_checks(struct output out, const struct encoder_finding *found)
{
	const struct ssi_format *frame = &found->format;
	bool biss = ssi_is_biss(frame);

	if (found->missing & FACT_PROTOCOL)
		return;

	if (frame->parity)
		print_text(out, "parity", frame->parity == SSI_ODD_PARITY ? "odd" : "even");
	if (!biss || frame->crc_polynomial != BISS_POLYNOMIAL)
		print_mask(out, "crc-polynomial", frame->crc_polynomial);
	print_mask(out, "crc-start", frame->crc_start);
	print_flag(out, "crc-inverted", frame->crc_inverted && !biss);
	if (frame->busy_clocks > BISS_BUSY_CLOCKS)
		print_number(out, "max-busy-clocks", frame->busy_clocks);
	print_flag(out, "double-read", frame->double_read);
	print_flag(out, "skip-idle-check", frame->skip_idle);
	print_flag(out, "skip-closing-check", frame->skip_closing);
}

static void print_flags(struct output out, const struct encoder_finding *found)
{
	const struct ssi_format *frame = &found->format;

	if (found->missing & FACT_STATUS)
		fputs("\t\t<FILL_IN>;\t/* error and warning masks, or nothing */\n", out.file);

	if (!(found->missing & FACT_LAST_BIT)) {
		print_mask(out, "error-mask", frame->error.high);
		print_mask(out, "error-active-low-mask", frame->error.low);
		print_mask(out, "warning-active-low-mask", frame->warning.low);
	}
	if (found->missing & FACTS_LAYOUT)
		return;

	print_mask(out, "leading-error-mask", frame->leading_error.high);
	print_mask(out, "leading-error-active-low-mask", frame->leading_error.low);
	if (!frame->bounded)
		return;

	fprintf(out.file, "\t\tvalid-range = <%lld %lld>;\t/* as far as was seen */\n",
		frame->least, frame->greatest);
	config_txt_parameter(out.config, "valid-least", format("%lld", frame->least));
	config_txt_parameter(out.config, "valid-greatest", format("%lld", frame->greatest));
}

static void print_scale(struct output out, const struct encoder_finding *found,
			struct gearing gearing)
{
	const struct encoder_scale *scale = &found->scale;

	if (found->missing & FACT_SCALE) {
		if (found->rotary || gearing.pitch_nanometers || gearing.axis_turns)
			print_blank(out, "steps-per-revolution", NULL);
		else
			print_blank(out, "resolution-nanometers", "or steps-per-revolution");
		return;
	}

	print_number(out, "resolution-nanometers", scale->nanometers);
	print_number(out, "resolution-divisor", scale->divisor);
	if (scale->steps > UINT32_MAX)
		print_number(out, "single-turn-bits", top_bit(scale->steps));
	else
		print_number(out, "steps-per-revolution", scale->steps);

	if (found->missing & FACT_REVOLUTIONS)
		print_blank(out, "revolutions", NULL);
	else
		print_number(out, "revolutions", found->revolutions);
}

static void print_gearing(struct output out, struct gearing gearing)
{
	print_number(out, "travel-per-revolution-nanometers", gearing.pitch_nanometers);
	if (!gearing.axis_turns)
		return;

	fprintf(out.file, "\t\tgear-ratio = <%u %u>;\n", gearing.encoder_turns, gearing.axis_turns);
	config_txt_parameter(out.config, "gear-encoder-turns", format("%u", gearing.encoder_turns));
	config_txt_parameter(out.config, "gear-axis-turns", format("%u", gearing.axis_turns));
}

static void open_controller(FILE *file, const char *controller)
{
	fprintf(file, controller[0] == '/' ? "&{%s} {\n" : "&%s {\n", controller);
	fputs("\tstatus = \"okay\";\n\t#address-cells = <1>;\n\t#size-cells = <0>;\n", file);
}

static void print_connection(struct output out, const struct encoder_finding *found,
			     const struct encoder_place *place)
{
	const char *model = ssi_is_biss(&found->format) ? "biss-c-encoder" : "ssi-encoder";

	if (found->missing & FACT_PROTOCOL)
		fputs("\t\tcompatible = FILL_IN;\t/* \"ssi-encoder\" or \"biss-c-encoder\" */\n",
		      out.file);
	else
		fprintf(out.file, "\t\tcompatible = \"%s\";\n", model);
	config_txt_parameter(out.config, "model", model);

	if (place->chip_select < 0)
		print_blank(out, "reg", "the chip select");
	else
		fprintf(out.file, "\t\treg = <%d>;\n", place->chip_select);
	if (place->chip_select > 0)
		config_txt_parameter(out.config, "chip-select", format("%d", place->chip_select));

	fprintf(out.file, "\t\tspi-max-frequency = <%u>;\n", place->hz);
	config_txt_parameter(out.config, "clock", format("%u", place->hz));
	print_flag(out, "spi-cs-high", place->cs_high);
}

void print_encoder_overlay(FILE *file, struct config_txt *config,
			   const struct encoder_finding *found, const struct encoder_place *place)
{
	const char *node = format("encoder@%x", place->chip_select < 0 ? 0 : place->chip_select);
	struct output out = { file, config };

	fputs("/*\n * Found by sikoctl scan\n *\n", file);
	print_encoder_summary(file, found, " * ");
	fputs(" */\n\n/dts-v1/;\n/plugin/;\n\n", file);
	pi_print_pins(file, place->pi_port);

	/*
	 * The spidev's node holds the chip select, so it is disabled. It gets a block of its own,
	 * or else dtc would warn of two nodes with one address.
	 */
	if (place->spidev_node && place->chip_select >= 0 && strcmp(place->spidev_node, node)) {
		open_controller(file, place->controller);
		fprintf(file, "\n\t%s {\n\t\treg = <%d>;\n\t\tstatus = \"disabled\";\n\t};\n};\n\n",
			place->spidev_node, place->chip_select);
	}

	open_controller(file, place->controller);
	pi_print_pin_properties(file, place->pi_port);
	fprintf(file, "\n\t%s {\n", node);
	config_txt_overlay(config, "siko-ssi", place->controller);

	print_connection(out, found, place);
	if (place->label)
		print_text(out, "label", place->label);
	print_layout(out, found);
	print_checks(out, found);
	print_flags(out, found);
	print_scale(out, found, place->gearing);
	print_gearing(out, place->gearing);
	/* siko-ssi has this property by default. */
	fputs("\t\tcalibration-required;\n\t};\n};\n", file);
}
