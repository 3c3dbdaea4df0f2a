// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl scan on a serial port: who is on a bus, found with reads alone. */

#include <unistd.h>

#include "../../../drivers/portable/search.h"
#include "../../lib/text/quote.h"
#include "../pi/config-txt.h"
#include "../port/label-warning.h"
#include "../port/buses.h"
#include "../port/port.h"
#include "scan.h"

#define DEFAULT_TIMEOUT_MS	50
/* If two sensors share an address, even the slowest second reply starts within this time. */
#define SECOND_REPLY_MS		10

struct finding {
	const struct sikonetz3_model *model;
	u32 identity;
	bool unconfirmed;
	bool has_position;
	s32 position;
	int garbled;
};

static struct finding findings[SIKONETZ3_MAX_ADDRESS + 1];
static const char *labels[SIKONETZ3_MAX_ADDRESS + 1];
static int reply_gap_us;
static bool line_echoes;

static int read_once(struct port port, u8 address, u8 command, u32 *data)
{
	struct sikonetz3_request request = { SIKONETZ3_READ, address, command, .spare_bit = true };
	s64 deadline = now_ns() + (port.timeout_ms ?: DEFAULT_TIMEOUT_MS) * MS;
	struct sikonetz3_parser parser;
	int byte, extra = 0;

	sikonetz3_parser_start(&parser, &request, false);
	port_discard(port);
	port_write(port, parser.request, parser.request_len);
	while (parser.verdict == SIKONETZ3_WAITING && (byte = port_read(port, deadline)) >= 0)
		sikonetz3_parser_feed(&parser, byte);
	line_echoes |= parser.echoed;
	if (parser.verdict == SIKONETZ3_WAITING)
		return sikonetz3_parser_heard_noise(&parser) ? -EBADMSG : -ETIMEDOUT;

	deadline = now_ns() +
		   (parser.verdict == SIKONETZ3_SPOILED ? SILENCE_MS : SECOND_REPLY_MS) * MS;
	for (; (byte = port_read(port, deadline)) >= 0; extra++)
		sikonetz3_parser_feed(&parser, byte);
	if (reply_gap_us > SECOND_REPLY_MS * 1000)
		sleep_ns(reply_gap_us * US - SECOND_REPLY_MS * MS);
	if (extra >= SIKONETZ3_SHORT || parser.verdict == SIKONETZ3_SPOILED ||
	    parser.verdict == SIKONETZ3_BAD_CHECK)
		return -EBADMSG;

	*data = parser.data;

	return parser.verdict >= SIKONETZ3_BAD_COMMAND ? -EOPNOTSUPP : 0;
}

static int read_and_count(void *port, u8 address, u8 command, u32 *data)
{
	int ret = read_once(*(struct port *)port, address, command, data);

	findings[address].garbled += ret == -EBADMSG;

	return ret;
}

static void examine(struct port port, u8 address)
{
	struct sikonetz3_search search = { read_and_count, &port, address };
	struct finding *found = &findings[address];
	u32 data = 0;

	if (sikonetz3_search_model(&search) == -EBADMSG)
		found->garbled = SIKONETZ3_ATTEMPTS;
	found->identity = search.identity;
	found->model = search.model;
	found->unconfirmed = search.unconfirmed;
	if (!found->model)
		return;

	/*
	 * Two sensors at one address may send the same identity without garbling it, but hardly
	 * the same position. Read it twice, because the first read may give a frozen position.
	 */
	found->has_position = !sikonetz3_search_read(&search, SIKONETZ3_POSITION, &data) &&
			      !sikonetz3_search_read(&search, SIKONETZ3_POSITION, &data);
	found->position = (s32)(data << 8) >> 8;
	if (sikonetz3_sentinel_fault(found->model, data))
		found->has_position = false;
}

static bool may_collide(const struct finding *found)
{
	return found->garbled >= SIKONETZ3_ATTEMPTS;
}

/* Then the cause is no collision, as colliding sensors garble only their own address. */
static bool most_addresses_are_garbled(void)
{
	int count = 0;

	for (int address = 1; address <= SIKONETZ3_MAX_ADDRESS; address++)
		count += may_collide(&findings[address]);

	return count > SIKONETZ3_MAX_ADDRESS / 2;
}

static void print_table(void)
{
	printf("%7s  %-18s %10s %8s %8s %10s\n", "ADDRESS", "MODEL", "IDENTIFIER", "FIRMWARE",
	       "HARDWARE", "COUNTS");
	for (struct finding *found = findings; found < findings + ARRAY_SIZE(findings); found++) {
		if (found->model)
			printf("%7d  %-18s %10u %8u %8u %10s\n", (int)(found - findings),
			       found->model->name, found->identity & 0xff,
			       found->identity >> 8 & 0xff, found->identity >> 16,
			       found->has_position ? format("%d", found->position) : "-");
	}
}

static void print_json(void)
{
	const char *separator = "", *collisions = "";

	printf("{\"echo\": %s, \"sensors\": [", line_echoes ? "true" : "false");
	for (struct finding *found = findings; found < findings + ARRAY_SIZE(findings); found++) {
		int address = found - findings;

		if (may_collide(found))
			collisions = format("%s%s%d", collisions, *collisions ? ", " : "", address);
		if (!found->model)
			continue;
		printf("%s\n  {\"address\": %d, \"model\": \"%s\", ", separator, address,
		       found->model->name);
		printf("\"identifier\": %u, \"firmware\": %u, \"hardware\": %u, \"counts\": %s, ",
		       found->identity & 0xff, found->identity >> 8 & 0xff, found->identity >> 16,
		       found->has_position ? format("%d", found->position) : "null");
		printf("\"unconfirmed\": %s}", found->unconfirmed ? "true" : "false");
		separator = ",";
	}
	printf("\n], \"collisions\": [%s]}\n", collisions);
}

static bool has_own_scale(const struct sikonetz3_model *model)
{
	return model->fixed_nm || model->resolution;
}

static void show_config_txt(const struct pi_port *port)
{
	struct config_txt config = { };

	for (int address = 1; address <= SIKONETZ3_MAX_ADDRESS; address++) {
		const struct sikonetz3_model *model = findings[address].model;

		if (!model)
			continue;
		config_txt_overlay(&config, "siko-bus", port->name);
		config_txt_parameter(&config, "address", format("%d", address));
		config_txt_parameter(&config, "model", model->compatible + strlen("siko,"));
		if (model->variant)
			config_txt_parameter(&config, "variant", model->variant);
		if (labels[address])
			config_txt_parameter(&config, "label", labels[address]);
	}
	/* A property of the bus may stand with any of its sensors. */
	if (reply_gap_us)
		config_txt_parameter(&config, "reply-gap-us", format("%d", reply_gap_us));
	config_txt_show(&config, port);
}

/* @pi is 4 or 5 for a Raspberry Pi, and otherwise 0. */
static void print_overlay(const char *target, int pi)
{
	const struct pi_port *port = pi_port(pi, "uart", target);

	printf("/dts-v1/;\n/plugin/;\n\n");
	pi_print_pins(stdout, port);
	printf(*target == '/' ? "&{%s} {\n" : "&%s {\n", target);
	printf("\tstatus = \"okay\";\n");
	pi_print_pin_properties(stdout, port);
	/* A Pi's UART releases the line too late, so there the transceiver must turn by itself. */
	if (!pi) {
		printf("\t/* Remove the next line if the transceiver turns by itself. */\n");
		printf("\tlinux,rs485-enabled-at-boot-time;\n");
	}
	printf("\n\tsikonetz3 {\n\t\tcompatible = \"siko,sikonetz3\";\n");
	printf("\t\t#address-cells = <1>;\n\t\t#size-cells = <0>;\n");
	if (reply_gap_us)
		printf("\t\tsiko,reply-gap-us = <%d>;\n", reply_gap_us);

	for (int address = 1; address <= SIKONETZ3_MAX_ADDRESS; address++) {
		const struct sikonetz3_model *model = findings[address].model;

		if (!model)
			continue;
		printf("\n\t\tsensor@%x {\n", address);
		if (findings[address].unconfirmed)
			printf("\t\t\t/* Unconfirmed: check the type plate. */\n");
		printf("\t\t\tcompatible = \"%s\";\n\t\t\treg = <%d>;\n", model->compatible,
		       address);
		if (model->variant)
			printf("\t\t\tsiko,variant = \"%s\";\n", model->variant);
		if (labels[address])
			printf("\t\t\tlabel = %s;\n", quote_dts(forever, labels[address]));
		if (!has_own_scale(model))
			printf("\t\t\t/* For a scale, add %s. */\n",
			       model->features & SIKONETZ3_ROTARY ?
			       model->quantity->steps_property :
			       model->quantity->resolution_property);
		printf("\t\t};\n");
	}
	printf("\t};\n};\n");

	if (port)
		show_config_txt(port);
}

static void check_options(const struct scan_options *options)
{
	const char *typed = "", *problem;

	if (options->overlay && (options->json || options->save))
		errx(EXIT_USAGE, "--overlay goes with neither --json nor --save");
	if (options->label_count && !options->overlay && !options->save)
		errx(EXIT_USAGE, "--label goes with --overlay or --save");
	if (options->travel || options->seconds || options->clock_hz)
		errx(EXIT_USAGE, "--travel, --duration and --clock are for an encoder on spidev");
	if (options->pitch || options->gear)
		errx(EXIT_USAGE, "--pitch and --gear are for an encoder on spidev");
	check_overlay_target(options->overlay, "UART's label (uart1)");

	for (int i = 0; i < options->label_count; i++) {
		problem = parse_labels(options->labels[i], labels);
		if (problem)
			errx(EXIT_USAGE, "--label '%s': %s", printable(forever, options->labels[i]),
			     problem);
		typed = format("%s %s", typed, options->labels[i]);
	}
	for (size_t address = 1; address < ARRAY_SIZE(labels); address++)
		warn_of_label(labels[address] ?: "", typed);
}

/* Add the findings to @bus. A sensor keeps its description unless its model has changed. */
static int merge_findings(struct sikonetz3_ldisc_bus *bus, bool saving)
{
	int status = EXIT_OK;

	for (u32 i = 0; i < bus->count; i++) {
		if (findings[bus->sensors[i].address].model)
			continue;
		warnx("%s at address %u does not answer; it stays in the description",
		      printable(forever, label_of(&bus->sensors[i])), bus->sensors[i].address);
		status = EXIT_FAULTS;
	}

	for (int address = 1; address <= SIKONETZ3_MAX_ADDRESS; address++) {
		const struct sikonetz3_model *model = findings[address].model;
		struct sikonetz3_ldisc_sensor *sensor;
		const char *problem;

		if (!model)
			continue;
		sensor = sensor_at(bus, address);
		/* The user may have read the type plate, and corrected an earlier guess. */
		if (findings[address].unconfirmed && *sensor->model &&
		    model_named(sensor->model)->identifier == model->identifier)
			model = model_named(sensor->model);
		if (*sensor->model && strcmp(sensor->model, model->name)) {
			sensor->resolution = 0;
			sensor->steps = 0;
			/* A new sensor needs a calibration, so that flag stays. */
			sensor->flags &= SIKONETZ3_SENSOR_CALIBRATION_REQUIRED;
			warnx("address %d was model %s and is %s; only its label %s kept", address,
			      sensor->model, model->name,
			      sensor->flags ? "and calibration-required are" : "is");
		}
		memset(sensor->model, 0, sizeof(sensor->model));
		snprintf(sensor->model, sizeof(sensor->model), "%s", model->name);

		problem = labels[address] ? set_label(sensor, labels[address]) : NULL;
		if (problem && saving)
			errx(EXIT_USAGE, "nothing is saved: %s", problem);
	}

	return status;
}

static int save_findings(struct buses *buses, struct bus *bus)
{
	int status = merge_findings(&bus->described, true);

	for (u32 i = 0; i < bus->described.count; i++) {
		const struct sikonetz3_ldisc_sensor *sensor = &bus->described.sensors[i];
		const struct sikonetz3_model *model = findings[sensor->address].model;

		if (model && !has_own_scale(model) && !sensor->resolution && !sensor->steps)
			warnx("%s reads in counts until its line in %s has scale= or steps=",
			      printable(forever, label_of(sensor)), BUSES_FILE);
	}
	bus->reply_gap_us = reply_gap_us;
	buses_store(buses, bus);

	return status;
}

/* The overlay is still printed, because its axes can be read by their addresses. */
static void warn_of_equal_labels(void)
{
	struct sikonetz3_ldisc_bus bus = { };
	const char *problem;

	merge_findings(&bus, false);
	problem = check_labels(&bus);
	if (problem)
		warnx("%s, so its settings cannot be saved", problem);
}

int scan_bus(const char *path, const struct scan_options *options)
{
	int found = 0, status = EXIT_OK, pi = pi_board(options->board);
	struct bus *stored = NULL;
	bool mostly_garbled;
	struct buses buses;
	struct port port;

	check_options(options);
	port = bus_open(path, options->timeout_ms);
	reply_gap_us = options->reply_gap_us;
	if (options->save) {
		stored = buses_edit(&buses, path);
		reply_gap_us = reply_gap_us ?: (int)stored->reply_gap_us;
	}

	for (int address = 1; address <= SIKONETZ3_MAX_ADDRESS; address++) {
		if (isatty(STDERR_FILENO))
			fprintf(stderr, "\raddress %d of 31, %d found", address, found);
		examine(port, address);
		found += !!findings[address].model;
	}
	if (isatty(STDERR_FILENO))
		fprintf(stderr, "\r\033[K");

	mostly_garbled = most_addresses_are_garbled();
	if (mostly_garbled)
		warnx("most addresses give garbled replies; %s",
		      "check that no sensor is in service mode, and check the wiring");

	for (int address = 1; address <= SIKONETZ3_MAX_ADDRESS; address++) {
		if (may_collide(&findings[address])) {
			if (!mostly_garbled)
				warnx("address %d gives garbled replies: addresses may collide",
				      address);
			findings[address].has_position = false;
			status = EXIT_FAULTS;
		} else if (labels[address] && !findings[address].model) {
			warnx("address %d has a label but no sensor", address);
			status = EXIT_FAULTS;
		} else if (findings[address].unconfirmed) {
			warnx("address %d %s %s; %s", address,
			      "answers the reads of several displays, and is taken for model",
			      findings[address].model->name,
			      "if its type plate says otherwise, correct the model or siko,variant");
		}
	}

	if (options->json)
		print_json();
	else if (found && options->overlay)
		print_overlay(options->overlay, pi);
	else if (found)
		print_table();
	if (!found && !status)
		errx(EXIT_FAILED,
		     "no sensor answers on %s; check power, A and B, and that the sensors started in SIKONETZ3 mode; an MA501 ships with address 0, so set ADDRESS in its menu",
		     port.path);

	if (options->overlay)
		warn_of_equal_labels();
	fflush(stdout);
	if (stored && status)
		warnx("nothing is saved");

	return stored && !status ? save_findings(&buses, stored) : status;
}
