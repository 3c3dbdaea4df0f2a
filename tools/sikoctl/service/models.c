// SPDX-License-Identifier: GPL-2.0-only
/*
 * The commands of each model's service mode, from the manuals. The table leaves out commands for
 * the factory or for internal use, raw writes to memory, and the command that gives the position in
 * binary.
 */

#include "models.h"

#define MSA510		BIT(0)
#define MSA111C		BIT(1)
#define AEA111		BIT(2)
#define INCREMENTAL	BIT(3)
#define SSI		BIT(4)
#define SPEED		BIT(5)
#define PIECES		BIT(6)
#define COUNTING	(INCREMENTAL | SSI | PIECES)
#define MA10		(COUNTING | SPEED)
#define MICROMETRE	(MSA111C | AEA111)

const struct service_model service_models[] = {
	{ "msa510-1", "MSA510", .no_position = 5555555 },
	{ "msa111c", "MSA111C", NULL, 0.001 },
	{ "aea111-1", "AEA111", NULL, 0.001 },
	{ "ma10-4-incremental", "MA10", "INC" },
	{ "ma10-4-ssi", "MA10", "SSI" },
	{ "ma10-4-speed", "MA10", "DREH" },
	{ "ma10-4-pieces", "MA10", "STK" },
	{ }
};

#define LIST(...)	((const struct service_choice[]){ __VA_ARGS__, { } })

#define TEXT(models, name, read)		{ models, name, SERVICE_TEXT, read }
#define NUMBER(models, name, ...)		{ models, name, SERVICE_NUMBER, __VA_ARGS__ }
#define POSITION(models, name, ...)		{ models, name, SERVICE_POSITION, __VA_ARGS__ }
#define ACTION(models, name, command)		{ models, name, SERVICE_ACTION, NULL, command }
#define DANGER(models, name, command)		{ models, name, SERVICE_DANGER, NULL, command }
#define MEMORY(models, name, read, last)	{ models, name, SERVICE_MEMORY, read, .max = last }
#define REGISTER(models, name, read, ...) \
	{ models, name, SERVICE_REGISTER, read, .choices = LIST(__VA_ARGS__) }
#define CHOICE(models, name, read, bits, ...) \
	{ models, name, SERVICE_CHOICE, read, .mask = bits, .choices = LIST(__VA_ARGS__) }

#define SEVEN_DIGITS	-9999999, 9999999
#define THREE_BYTES	-8388608, 8388607
#define SIX_DIGITS	-999999, 999999
#define OFF_ON		{ "off", 0 }, { "on", 1 }

const struct service_item service_items[] = {
	TEXT(MSA510 | MICROMETRE | MA10, "type", "A0"),
	TEXT(MSA510 | MICROMETRE | MA10, "firmware", "A1"),

	POSITION(MSA510, "position", "z"),
	POSITION(MSA510, "tape-position", "b"),
	NUMBER(MSA510, "address", "i", "j%02d", 1, 31),
	POSITION(MSA510, "zero-point", "e1", "f1%+08d", SEVEN_DIGITS),
	POSITION(MSA510, "calibration-value", "e2", "f2%+08d", SEVEN_DIGITS),
	POSITION(MSA510, "boundary", "e3", "f3%+08d", SEVEN_DIGITS),
	CHOICE(MSA510, "resolution", "g", 0, { "10mm", 0, "h0" }, { "1mm", 1, "h1" },
	       { "0.1mm", 2, "h2" }, { "0.01mm", 3, "h3" }, { "1in", 4, "h4" },
	       { "0.1in", 5, "h5" },
	       { "0.01in", 6, "h6" }, { "0.001in", 7, "h7" }),
	CHOICE(MSA510, "direction", NULL, 0, { "up", 0, "t0" }, { "down", 1, "t1" }),
	CHOICE(MSA510, "ssi-code", NULL, 0, { "gray", 0, "n0" }, { "binary", 1, "n1" }),
	/* The manual lists 057200, which no UART has; 57600 is within 1 % of it. */
	CHOICE(MSA510, "baud", "q", 0, { "4800", 4800, "v004800" }, { "9600", 9600, "v009600" },
	       { "19200", 19200, "v019200" }, { "38400", 38400, "v038400" },
	       { "57600", 57600, "v057600", "57200", "v057200" },
	       { "115200", 115200, "v115200" }),
	MEMORY(MSA510, "eeprom", "c%02d", 63),
	ACTION(MSA510, "calibrate", "l"),
	ACTION(MSA510, "reset", "k"),
	DANGER(MSA510, "factory-reset", "s"),

	TEXT(MSA111C, "serial-number", "A2"),
	POSITION(MICROMETRE | MA10, "position", "Z"),
	POSITION(MICROMETRE, "tape-position", "B"),
	NUMBER(MSA111C, "address", "G", "H%02d", 1, 31),
	NUMBER(AEA111, "address", "M", "N%02d", 1, 31),
	POSITION(MSA111C, "zero-point", "E2", "F2%+08d", THREE_BYTES),
	POSITION(MSA111C, "calibration-value", "E3", "F3%+08d", THREE_BYTES),
	POSITION(MSA111C, "boundary", "E4", "F4%+08d", THREE_BYTES),
	POSITION(AEA111, "zero-point", "E2", "F2%+08d", SEVEN_DIGITS),
	POSITION(AEA111, "calibration-value", "E3", "F3%+08d", SEVEN_DIGITS),
	POSITION(AEA111, "boundary", "E4", "F4%+08d", SEVEN_DIGITS),
	CHOICE(MICROMETRE, "direction", "Y0", BIT(1), { "up", 0, "T0" }, { "down", 1, "T1" }),
	ACTION(MICROMETRE, "calibrate", "S00000"),
	ACTION(MICROMETRE | MA10, "reset", "K"),
	DANGER(MICROMETRE, "align", "S00100"),
	DANGER(MICROMETRE, "factory-reset", "S11100"),

	CHOICE(MSA111C, "filter", "Y0", BIT(5), { "off", 0, "T4" }, { "on", 1, "T5" }),
	NUMBER(MSA111C, "response-delay", "P2", "R2%03d", 1, 250),
	NUMBER(MSA111C, "temperature", "M"),
	NUMBER(MSA111C, "cosine", "P0"),
	NUMBER(MSA111C, "sine", "P1"),
	REGISTER(MSA111C, "status", "X", { "tape-distance", 0 }, { "aligning", 4 },
		 { "eeprom-verify-error", 5 }, { "eeprom-checksum-error", 6 },
		 { "eeprom-access-error", 7 }),
	REGISTER(MSA111C, "flags", "Y0", { "counting-down", 1 }, { "filter", 5 },
		 { "tekwiss-conditioner", 6 }),
	REGISTER(MSA111C, "reset-cause", "Y1", { "power-on", 0 }, { "brown-out", 1 },
		 { "wake-from-idle", 2 }, { "wake-from-sleep", 3 }, { "watchdog", 4 },
		 { "watchdog-enabled", 5 }, { "software", 6 }, { "reset-pin", 7 }),
	MEMORY(MSA111C, "eeprom", "C%03d", 127),
	MEMORY(MSA111C, "conditioner", "I%03d", 255),
	ACTION(MSA111C, "reset-conditioner", "S11010"),
	DANGER(MSA111C, "default-conditioner", "S10110"),
	DANGER(MSA111C, "store-conditioner", "S20122"),
	DANGER(MSA111C, "clear-alignment-count", "S00111"),

	CHOICE(AEA111, "start-message", "Y0", BIT(0), OFF_ON),
	CHOICE(AEA111, "ssi-code", "Y0", BIT(2), { "binary", 0 }, { "gray", 1 }),
	CHOICE(AEA111, "filter", "Y0", BIT(5), OFF_ON),
	CHOICE(AEA111, "cable-break-detection", "Y0", BIT(6), OFF_ON),
	CHOICE(AEA111, "decoding", NULL, 0, { "off", 0, "S01001" }, { "on", 1, "S01002" }),
	CHOICE(AEA111, "monitoring", "Y0", BIT(4), { "jump", 1, "S01003" },
	       { "speed", 0, "S01004" }),
	REGISTER(AEA111, "status", "X", { "tape-distance", 0 }, { "position-jump", 1 },
		 { "config-input", 2 }, { "cable-break", 3 }, { "aligning", 4 }, { "too-fast", 5 }),
	REGISTER(AEA111, "flags", "Y0", { "start-message", 0 }, { "counting-down", 1 },
		 { "gray", 2 }, { "jump-monitoring", 4 }, { "filter", 5 },
		 { "cable-break-detection", 6 }),

	TEXT(MA10, "variant", "A2"),
	NUMBER(MA10, "counter", "B"),
	NUMBER(MA10, "baud", "G3"),
	TEXT(MA10, "flags", "N"),
	POSITION(COUNTING, "calibration-value", "E2", "F2%+07d", SIX_DIGITS),
	POSITION(COUNTING, "offset", "E3", "F3%+07d", SIX_DIGITS),
	POSITION(COUNTING, "relative-offset", "E4", "F4%+07d", SIX_DIGITS),
	POSITION(SSI, "zero-point", "E5", "F5%+07d", SIX_DIGITS),
	NUMBER(MA10 & ~INCREMENTAL, "factor", "E6", "F6%+07d", 1, 999999),
	NUMBER(INCREMENTAL | SSI, "display-per-revolution", "G0", "H0%05d", 0, 59999),
	NUMBER(INCREMENTAL | SPEED, "pulses-per-revolution", "G1", "H1%05d", 0, 59999),
	NUMBER(MA10 & ~PIECES, "decimal-places", "G2", "H2%05d", 0, 4),
	NUMBER(SSI, "encoder-bits", "G4", "H4%05d", 5, 25),
	NUMBER(SSI, "singleturn-bits", "G5", "H5%05d", 5, 19),
	/* G6 may give the divisor, or its index from 0 to 3 as a related device does. */
	CHOICE(INCREMENTAL | SSI, "display-divisor", "G6", 0, { "1", 1, "Y0", "0" },
	       { "10", 10, "Y1", "1" }, { "100", 100, "Y2", "2" }, { "1000", 1000, "Y3", "3" }),
	CHOICE(COUNTING, "direction", NULL, 0, { "up", 0, "T0" }, { "down", 1, "T1" }),
	CHOICE(MA10, "language", NULL, 0, { "german", 0, "J0" }, { "english", 1, "J1" }),
	/* Three digits: the reset key (0 to 3), relative measuring, entering the reference */
	CHOICE(COUNTING, "keys", NULL, 0, { "000", 0, "I000" }, { "001", 0, "I001" },
	       { "010", 0, "I010" }, { "011", 0, "I011" }, { "100", 0, "I100" },
	       { "101", 0, "I101" },
	       { "110", 0, "I110" }, { "111", 0, "I111" }, { "200", 0, "I200" },
	       { "201", 0, "I201" },
	       { "210", 0, "I210" }, { "211", 0, "I211" }, { "300", 0, "I300" },
	       { "301", 0, "I301" },
	       { "310", 0, "I310" }, { "311", 0, "I311" }),
	CHOICE(SSI, "ssi-format", NULL, 0, { "gray", 0, "M000" }, { "gray,timeout", 0, "M001" },
	       { "binary", 0, "M010" }, { "binary,timeout", 0, "M011" }, { "tree,gray", 0, "M100" },
	       { "tree,gray,timeout", 0, "M101" }, { "tree,binary", 0, "M110" },
	       { "tree,binary,timeout", 0, "M111" }),
	CHOICE(SPEED, "cycle-time", NULL, 0, { "0.1s", 0, "M000" }, { "0.5s", 0, "M001" },
	       { "1s", 0, "M002" }, { "1.5s", 0, "M003" }, { "2s", 0, "M004" }, { "3s", 0, "M005" },
	       { "5s", 0, "M006" }, { "10s", 0, "M007" }),
	CHOICE(INCREMENTAL | PIECES, "store-position", NULL, 0, { "off", 0, "O0" },
	       { "on", 1, "O1" }),
	CHOICE(SSI, "encoder-type", NULL, 0, { "multi-turn", 0, "P0" }, { "single-turn", 0, "P1" },
	       { "linear", 0, "P3" }),
	CHOICE(INCREMENTAL, "index-type", NULL, 0, { "long-negative", 0, "U0" },
	       { "long-positive", 0, "U1" }, { "short-negative", 0, "U2" },
	       { "short-positive", 0, "U3" }),
	CHOICE(INCREMENTAL, "reference-switch", NULL, 0, { "normally-open", 0, "V0" },
	       { "normally-closed", 0, "V1" }, { "manual", 0, "V2" }),
	CHOICE(INCREMENTAL | SSI, "unit", NULL, 0, { "none", 0, "X0" }, { "mm", 0, "X1" },
	       { "cm", 0, "X2" }, { "m", 0, "X3" }, { "km", 0, "X4" }, { "in", 0, "X5" },
	       { "deg", 0, "X6" }),
	CHOICE(SPEED, "unit", NULL, 0, { "none", 0, "X0" }, { "rev/s", 0, "X1" },
	       { "rpm", 0, "X2" },
	       { "m/s", 0, "X3" }, { "mm/s", 0, "X4" }, { "m/min", 0, "X5" },
	       { "mm/min", 0, "X6" }),
	CHOICE(PIECES, "unit", NULL, 0, { "none", 0, "X0" }, { "pieces", 0, "X1" },
	       { "batches", 0, "X2" }),
	ACTION(COUNTING, "calibrate", "L"),
	DANGER(MA10, "factory-reset", "S"),
	{ }
};
