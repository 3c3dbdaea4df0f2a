// SPDX-License-Identifier: GPL-2.0-only
/* sikoctl: the command line. */

#include <ctype.h>
#include <getopt.h>
#include <math.h>

#include "../lib/text/names.h"
#include "../lib/text/quote.h"
#include "../lib/text/units.h"
#include "sikoctl.h"

#define MANY	1000

/* @accepts has the letters, from known_options[], of the options that it takes. */
static const struct command {
	const char *name;
	int (*run)(char **args);
	int least, most;
	const char *accepts;
	const char *arguments, *summary, *details;
} commands[] = {
	{ "list", command_list, 0, 0, "uDj", "", "show every axis with its position", "" },
	{ "get", command_get, 1, 2, "uDj", "AXIS [NAME]", "show an axis's settings, or one value",
	  "NAME is position, target, or an attribute such as fault or count_direction.\n" },
	{ "set", command_set, 3, 4, "uDsf", "AXIS NAME VALUE", "change a setting",
	  "A position needs a unit: 12.5mm, 12,5 mm, 0.5in, 90deg or 1250counts.\n"
	  "'sikoctl get AXIS' shows the names.\n" },
	{ "calibrate", command_calibrate, 1, 3, "uDsf", "AXIS [VALUE]",
	  "make the present position read VALUE",
	  "Without VALUE, the axis's calibration_value is used.\n" },
	{ "watch", command_watch, 0, MANY, "uDjci", "[AXIS]...", "show axes live",
	  "It leaves the buffer alone, so it can run beside an application. q ends it.\n" },
	{ "record", command_record, 0, MANY, "uDcdrSUAOGp", "[AXIS]...",
	  "write the axes' scans as CSV",
	  "It writes to standard output. A failed reading is an empty cell. Each scan of\n"
	  "the slowest device makes a row, and each other device adds its nearest scan.\n" },
	{ "save", command_save, 0, MANY, "uDf", "[FILE [AXIS]...]", "store the settings in a file",
	  "FILE is " SETTINGS_FILE " unless given, and - is standard output.\n"
	  "Other axes in it stay, and the file as it was is kept as FILE.bak.\n" },
	{ "restore", command_restore, 0, MANY, "uDnzbf", "[FILE] [AXIS]...",
	  "bring back stored settings",
	  "FILE is " SETTINGS_FILE " unless given, and - is standard input.\n"
	  "Nothing is written unless the whole file fits the axes. --boot brings back\n"
	  "only what the drivers hold, and writes no sensor.\n" },
	{ "scan", command_scan, 1, 1, "joltTsgdC", "TTY | SPIDEV",
	  "find the sensors on a serial port, or an encoder's frame",
	  "It only reads, and needs no driver. --save describes the bus in\n"
	  "/etc/sikoctl/buses.conf, so that it is attached at each boot and replug.\n"
	  "On a spidev it reads frames for 15 s while you move the axis; --travel 100mm\n"
	  "or 1rev gives the scale.\n" },
	{ "survey", command_survey, 1, 1, "tg", "TTY", "log how real sensors answer",
	  "It changes no setting. Move the axes slowly while it runs.\n" },
	{ "attach", command_attach, 0, 32, "swgb", "[TTY [ADDRESS=MODEL[,KEY=VALUE]...]...]",
	  "run the driver on a serial port until interrupted",
	  "Without a description it takes the stored one, or the driver scans the bus.\n"
	  "Without TTY it runs every stored bus, and waits for each. --save stores the\n"
	  "description and attaches nothing. The keys are label, scale (0.01mm), steps\n"
	  "(counts in a revolution) and check-status.\n"
	  "Example: sikoctl attach /dev/ttyUSB0 7=msa510-1,label=fence 8=ma501,scale=0.1mm\n" },
	{ "service", command_service, 1, 5, "jmyt",
	  "TTY [get NAME | set NAME VALUE | do ACTION | names]",
	  "set up one device in its service mode",
	  "With TTY alone it shows all that can be read; 'names' lists what the model has.\n"
	  "Example: sikoctl service /dev/ttyUSB0 set address 7\n" },
	{ "doctor", command_doctor, 0, 0, "uj", "", "say why there is no data, and what to do",
	  "It only reads. It also holds " SETTINGS_FILE " against the axes.\n" },
};

static const struct {
	struct option option;
	const char *synopsis, *help;
} known_options[] = {
	{ { "uri", 1, NULL, 'u' }, "-u, --uri URI", "reach the board HOST or ip:HOST" },
	{ { "device", 1, NULL, 'D' }, "--device ID", "only this IIO device, by id, name or label" },
	{ { "json", 0, NULL, 'j' }, "--json", "report in JSON" },
	{ { "count", 1, NULL, 'c' }, "-c, --count N", "stop after N readings" },
	{ { "duration", 1, NULL, 'd' }, "-d, --duration SECONDS", "stop after that long" },
	{ { "rate", 1, NULL, 'r' }, "-r, --rate HZ", "sample at this rate meanwhile" },
	{ { "interval", 1, NULL, 'i' }, "-i, --interval SECONDS", "between readings (0.2)" },
	{ { "speed", 0, NULL, 'S' }, "--speed", "add each axis's speed" },
	{ { "unwrap", 0, NULL, 'U' }, "--unwrap", "add angles that go on past the wrap" },
	{ { "absolute-time", 0, NULL, 'A' }, "--absolute-time", "add the date and time" },
	{ { "own-time", 0, NULL, 'O' }, "--own-time", "add each device's own timestamp" },
	{ { "german", 0, NULL, 'G' }, "--german", "with decimal commas and semicolons" },
	{ { "plot", 1, NULL, 'p' }, "--plot FILE.svg", "also draw it, with gnuplot" },
	{ { "dry-run", 0, NULL, 'n' }, "-n, --dry-run", "only show what would change" },
	{ { "overlay", 1, NULL, 'o' }, "--overlay PORT",
	  "print an overlay for this label or path" },
	{ { "label", 1, NULL, 'l' }, "--label [ADDRESS=]TEXT",
	  "name an axis, for --overlay or --save" },
	{ { "model", 1, NULL, 'm' }, "--model MODEL", "for a device whose reply is not known" },
	{ { "yes", 0, NULL, 'y' }, "-y, --yes", "do not ask for confirmation" },
	{ { "timeout", 1, NULL, 't' }, "--timeout MS", "wait this long for each reply" },
	{ { "reply-gap-us", 1, NULL, 'g' }, "--reply-gap-us US",
	  "keep this silence after each reply" },
	{ { "travel", 1, NULL, 'T' }, "--travel DISTANCE", "how far the encoder is moved" },
	{ { "clock", 1, NULL, 'C' }, "--clock HZ", "clock an encoder at this rate (250 kHz)" },
	{ { "save", 0, NULL, 's' }, "--save", "store the result for the next boot" },
	{ { "wait", 0, NULL, 'w' }, "--wait", "wait for the port, also after a replug" },
	{ { "boot", 0, NULL, 'b' }, "--boot", "as udev and systemd run it" },
	{ { "keep-zero", 0, NULL, 'z' }, "--keep-zero", "leave the zero points as they are" },
	{ { "force", 0, NULL, 'f' }, "--force", "go ahead where a message asks for this" },
	{ { "help", 0, NULL, 'h' }, "-h, --help", "show this" },
	{ { "version", 0, NULL, 'V' }, "--version", "show the version" },
};

static void print_help(const struct command *command)
{
	if (!command) {
		puts("Usage: sikoctl [-u URI] COMMAND [ARGUMENT]...\n"
		     "Commission and watch SIKO position sensors and absolute encoders.\n");
		for (command = commands; command < commands + ARRAY_SIZE(commands); command++)
			printf("  %-10s %s\n", command->name, command->summary);
		puts("\nAn AXIS is a label or a bus address. 'sikoctl COMMAND --help' says more.\n"
		     "Exit status: 0 done, 1 failed, 2 bad input, 3 ran but found faults.");
		return;
	}

	printf("Usage: sikoctl %s [OPTION]... %s\n%c%s.\n%s\n", command->name, command->arguments,
	       toupper(command->summary[0]), command->summary + 1, command->details);
	for (size_t i = 0; i < ARRAY_SIZE(known_options); i++) {
		if (known_options[i].option.val == 'h' ||
		    strchr(command->accepts, known_options[i].option.val))
			printf("  %-24s %s\n", known_options[i].synopsis, known_options[i].help);
	}
}

static const char *option_name(int letter)
{
	size_t i = 0;

	while (known_options[i].option.val != letter)
		i++;

	return known_options[i].option.name;
}

static double check_positive(int letter, const char *problem, double value, double most,
			     bool whole)
{
	if (problem || value <= 0 || value > most || (whole && value != floor(value)))
		errx(EXIT_USAGE, "--%s takes a %snumber above 0 and up to %.0f, not '%s'%s%s",
		     option_name(letter), whole ? "whole " : "", most, printable(forever, optarg),
		     problem ? ": " : "", problem ?: "");

	return value;
}

/* In units of @bare seconds or hertz, as a number without a unit is */
static double measure(int letter, enum dimension dimension, double bare, double most)
{
	double value = 0;
	const char *problem = parse_measure(forever, optarg, dimension, bare, &value);

	return check_positive(letter, problem, value, most, bare < 1);
}

static s64 whole_number(int letter)
{
	double value = 0;
	const char *rest, *problem = parse_decimal(forever, optarg, &value, &rest);

	return check_positive(letter, problem, problem || *rest ? 0 : value, 1e15, true);
}

/* A host alone is one on the network. */
static const char *full_uri(const char *uri)
{
	static const char * const schemes[] = { "ip:", "usb:", "serial:", "xml:" };

	for (size_t i = 0; i < ARRAY_SIZE(schemes); i++) {
		if (!strncmp(uri, schemes[i], strlen(schemes[i])))
			return uri;
	}
	if (!*uri || strchr(uri, '/'))
		errx(EXIT_USAGE, "--uri takes HOST or ip:HOST, not '%s'", printable(forever, uri));

	return strcmp(uri, "local:") ? format("ip:%s", uri) : NULL;
}

static void take_option(int letter)
{
	switch (letter) {
	case 'u':
		options.uri = full_uri(optarg);
		break;
	case 'D':
		options.device = optarg;
		break;
	case 'j':
		options.json = true;
		break;
	case 'c':
		options.count = whole_number(letter);
		break;
	case 'd':
		options.seconds = measure(letter, DURATION, 1, 1e9);
		break;
	case 'r':
		options.rate = measure(letter, FREQUENCY, 1, 1e6);
		break;
	case 'i':
		options.interval = measure(letter, DURATION, 1, 86400);
		break;
	case 'S':
		options.speed = true;
		break;
	case 'U':
		options.unwrap = true;
		break;
	case 'A':
		options.absolute_time = true;
		break;
	case 'O':
		options.own_time = true;
		break;
	case 'G':
		options.german = true;
		break;
	case 'p':
		options.plot = optarg;
		break;
	case 'n':
		options.dry_run = true;
		break;
	case 'o':
		options.overlay = optarg;
		break;
	case 'l':
		if (options.label_count == ARRAY_SIZE(options.labels))
			errx(EXIT_USAGE, "a bus has only 31 addresses to label");
		options.labels[options.label_count++] = optarg;
		break;
	case 'm':
		options.model = optarg;
		break;
	case 'y':
		options.yes = true;
		break;
	case 't':
		options.timeout_ms = measure(letter, DURATION, 0.001, 10000);
		break;
	case 'g':
		options.reply_gap_us = measure(letter, DURATION, 0.000001, 100000);
		break;
	case 'C':
		options.clock_hz = ceil(measure(letter, FREQUENCY, 1, 20000000));
		break;
	case 'T':
		options.travel = optarg;
		break;
	case 's':
		options.save = true;
		break;
	case 'w':
		options.wait = true;
		break;
	case 'b':
		options.boot = true;
		break;
	case 'z':
		options.keep_zero = true;
		break;
	case 'f':
		options.force = true;
		break;
	case 'h':
		break;
	case 'V':
		puts("sikoctl " VERSION);
		exit(EXIT_OK);
	default:
		errx(EXIT_USAGE, "see sikoctl --help");
	}
}

/* "--Dry_Run" is "--dry-run". A value after the name stays as it is. */
static char *respell_option(char *word)
{
	/* Scripts may have these by their first letter, which getopt would find ambiguous. */
	static const char * const elders[] = {
		"--count", "--overlay", "--rate", "--timeout", "--uri",
	};

	for (size_t i = 0; i < ARRAY_SIZE(elders); i++) {
		if (!strncmp(word, elders[i], 3) && strchr("=", word[3]))
			return format("%s%s", elders[i], word + 3);
	}

	for (char *c = word; !strncmp(word, "--", 2) && *c && *c != '='; c++)
		*c = *c == '_' ? '-' : tolower((u8)*c);

	return word;
}

/* Return how many words are no options, and note in @given the options' letters. */
static int parse_arguments(int argc, char **argv, char **words, bool *given)
{
	struct option table[ARRAY_SIZE(known_options) + 1] = { };
	int count = 0, letter = 0;

	for (size_t i = 0; i < ARRAY_SIZE(known_options); i++)
		table[i] = known_options[i].option;

	while (optind < argc) {
		const char *next = argv[optind];

		/* A negative value is no option, and nothing is after "--". */
		if (letter == -1 ||
		    (next[0] == '-' && next[1] && strchr("0123456789.,", next[1]))) {
			words[count++] = argv[optind++];
			continue;
		}

		argv[optind] = respell_option(argv[optind]);
		letter = getopt_long(argc, argv, "-u:c:d:r:i:nyh", table, NULL);
		if (letter == 1) {
			words[count++] = optarg;
		} else if (letter != -1) {
			take_option(letter);
			given[letter] = true;
		}
	}
	words[count] = NULL;

	return count;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (same_text(name, commands[i].name))
			return &commands[i];
	}
	errx(EXIT_USAGE, "'%s' is no command; see sikoctl --help", printable(forever, name));
}

int main(int argc, char **argv)
{
	char **words = grow(NULL, argc + 1, sizeof(*words));
	const struct command *command;
	bool given[128] = { };
	int count, status;

	count = parse_arguments(argc, argv, words, given) - 1;
	if (words[0] && same_text(words[0], "help")) {
		given['h'] = true;
		words++;
	}
	command = words[0] ? find_command(words[0]) : NULL;
	if (given['h']) {
		print_help(command);
		return EXIT_OK;
	}
	if (!command)
		errx(EXIT_USAGE, "no command; see sikoctl --help");

	for (int letter = 'A'; letter <= 'z'; letter++) {
		if (given[letter] && !strchr(command->accepts, letter))
			errx(EXIT_USAGE, "%s takes no --%s", command->name, option_name(letter));
	}
	if (count < command->least || count > command->most)
		errx(EXIT_USAGE, "usage: sikoctl %s [OPTION]... %s", command->name,
		     command->arguments);

	status = command->run(words + 1);
	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILED, "cannot write the output");

	return status;
}
