// SPDX-License-Identifier: GPL-2.0-only
/* Splitting the command line into a command, its options and its arguments. */

#include <ctype.h>
#include <getopt.h>

#include "../../lib/text/names.h"
#include "../../lib/text/quote.h"
#include "command-line.h"
#include "options.h"

/* What getopt returns for a word that is not an option */
#define PLAIN_WORD	1
/* The first of the codes for options without a letter */
#define FIRST_CODE	256

/* The options of all commands, in getopt's terms */
struct getopt_tables {
	struct option *names;
	int count;
	const char *letters;
};

struct command_line {
	char **words;		/* the words that are not options, ended by NULL */
	int word_count;
	const char **given;	/* the options' names */
	int given_count;
	bool wants_help;
};

static const struct command_option help_option = { "help", NULL, "show this", 'h' };
static const struct command_option version_option = { "version" };

static void add_to_tables(struct getopt_tables *tables, const struct command_option *option)
{
	for (int i = 0; i < tables->count; i++) {
		if (!strcmp(tables->names[i].name, option->name))
			return;
	}

	tables->names = grow(tables->names, tables->count + 2, sizeof(*tables->names));
	tables->names[tables->count] = (struct option){
		.name = option->name,
		.has_arg = option->value_name ? required_argument : no_argument,
		.val = option->letter ?: FIRST_CODE + tables->count,
	};
	tables->names[++tables->count] = (struct option){ };
	if (option->letter)
		tables->letters = format("%s%c%s", tables->letters, option->letter,
					 option->value_name ? ":" : "");
}

static struct getopt_tables make_tables(const struct command * const *commands)
{
	/* The leading dash makes getopt also return the words that are not options, in order. */
	struct getopt_tables tables = { .letters = "-" };

	for (; *commands; commands++) {
		for (int i = 0; (*commands)->options[i].name; i++)
			add_to_tables(&tables, &(*commands)->options[i]);
	}
	add_to_tables(&tables, &help_option);
	add_to_tables(&tables, &version_option);

	return tables;
}

static const char *name_of(const struct getopt_tables *tables, int code)
{
	for (int i = 0; i < tables->count; i++) {
		if (tables->names[i].val == code)
			return tables->names[i].name;
	}

	/* getopt has said what is wrong. */
	errx(EXIT_USAGE, "see sikoctl --help");
}

/* Return an option's usual spelling, such as "--dry-run" for "--Dry_Run". A value is kept. */
static char *respell_option(char *word)
{
	/* Scripts may use these abbreviations, although each fits more than one option. */
	static const char * const elders[][2] = {
		{ "--c", "--count" }, { "--o", "--overlay" }, { "--r", "--rate" },
		{ "--t", "--timeout" }, { "--u", "--uri" }, { "--un", "--unwrap" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(elders); i++) {
		size_t len = strlen(elders[i][0]);

		if (!strncmp(word, elders[i][0], len) && strchr("=", word[len]))
			return format("%s%s", elders[i][1], word + len);
	}

	for (char *c = word; !strncmp(word, "--", 2) && *c && *c != '='; c++)
		*c = *c == '_' ? '-' : tolower((u8)*c);

	return word;
}

static void print_overview(const struct command * const *commands)
{
	puts("Usage: sikoctl [-u URI] COMMAND [ARGUMENT]...\n"
	     "Commission and watch SIKO position sensors and absolute encoders.\n");
	for (; *commands; commands++)
		printf("  %-10s %s\n", (*commands)->name, (*commands)->summary);
	puts("\nAn AXIS is a label or a bus address. 'sikoctl COMMAND --help' says more.\n"
	     "Exit status: 0 done, 1 failed, 2 bad input, 3 ran but found faults.");
}

static void print_help(const struct command *command)
{
	printf("Usage: sikoctl %s [OPTION]... %s\n%c%s.\n%s\n", command->name, command->arguments,
	       toupper(command->summary[0]), command->summary + 1, command->details);
	for (int i = 0; command->options[i].name; i++)
		print_option(&command->options[i]);
	print_option(&help_option);
}

/* The command may not be known yet, so every command that has the option gets it. */
static void take_option(const struct command * const *commands, struct command_line *line,
			const char *name)
{
	if (name == version_option.name) {
		puts("sikoctl " VERSION);
		exit(EXIT_OK);
	}
	if (name == help_option.name) {
		line->wants_help = true;
		return;
	}

	for (; *commands; commands++) {
		const struct command_option *option = find_option((*commands)->options, name);

		if (option)
			store_option(option, optarg);
	}
	line->given = grow(line->given, line->given_count + 1, sizeof(*line->given));
	line->given[line->given_count++] = name;
}

static struct command_line take_options(const struct command * const *commands, int argc,
					char **argv)
{
	struct command_line line = { pool_alloc(forever, argc + 1, sizeof(*line.words)) };
	struct getopt_tables tables = make_tables(commands);
	int code = 0;

	while (optind < argc) {
		const char *next = argv[optind];

		/* A negative number is not an option, and neither is any word after "--". */
		if (code == -1 || (next[0] == '-' && next[1] && strchr("0123456789.,", next[1]))) {
			line.words[line.word_count++] = argv[optind++];
			continue;
		}

		argv[optind] = respell_option(argv[optind]);
		code = getopt_long(argc, argv, tables.letters, tables.names, NULL);
		if (code == PLAIN_WORD)
			line.words[line.word_count++] = optarg;
		else if (code != -1)
			take_option(commands, &line, name_of(&tables, code));
	}

	return line;
}

static const struct command *find_command(const struct command * const *commands, const char *name)
{
	for (; *commands; commands++) {
		if (same_text(name, (*commands)->name))
			return *commands;
	}
	errx(EXIT_USAGE, "'%s' is no command; see sikoctl --help", printable(forever, name));
}

static void check_usage(const struct command *command, const struct command_line *line)
{
	int arguments = line->word_count - 1;

	for (int i = 0; i < line->given_count; i++) {
		if (!find_option(command->options, line->given[i]))
			errx(EXIT_USAGE, "%s takes no --%s", command->name, line->given[i]);
	}
	if (arguments < command->least_arguments || arguments > command->most_arguments)
		errx(EXIT_USAGE, "usage: sikoctl %s [OPTION]... %s", command->name,
		     command->arguments);
}

const struct command *read_command_line(const struct command * const *commands, int argc,
					char **argv, char ***args)
{
	struct command_line line = take_options(commands, argc, argv);
	const struct command *command;

	if (line.words[0] && same_text(line.words[0], "help")) {
		line.wants_help = true;
		line.words++;
	}
	command = line.words[0] ? find_command(commands, line.words[0]) : NULL;
	if (line.wants_help) {
		if (command)
			print_help(command);
		else
			print_overview(commands);
		exit(EXIT_OK);
	}
	if (!command)
		errx(EXIT_USAGE, "no command; see sikoctl --help");

	check_usage(command, &line);
	*args = line.words + 1;

	return command;
}
