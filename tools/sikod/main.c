// SPDX-License-Identifier: GPL-2.0-only
/* sikod: serve the axes by Modbus TCP, MQTT and HTTP. */

#include <err.h>
#include <getopt.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../common/clock.h"
#include "finder.h"
#include "recipe.h"
#include "registers.h"
#include "servers.h"

#define LARGEST_CONFIG	(256 * 1024)
#define BEAT		(50 * MS)
#define FIND_INTERVAL	(500 * MS)

#define HELP \
	"Usage: sikod [OPTION]...\n" \
	"Serve SIKO position sensors and absolute encoders by Modbus TCP, MQTT and HTTP.\n\n" \
	"  -c, --config FILE  read FILE, not " CONFIG_FILE "\n" \
	"  --check            only check the configuration\n" \
	"  --print-map        list the Modbus registers\n" \
	"  --version          show the version\n" \
	"  -h, --help         show this\n"

enum action { SERVE, CHECK, PRINT_MAP };

static struct pool config_pool = TEXT_POOL;
static struct config config;

static void load_config(const char *path)
{
	u8 *bytes = pool_alloc(&config_pool, LARGEST_CONFIG, 1);
	FILE *file = fopen(path, "rbe");
	size_t len = file ? fread(bytes, 1, LARGEST_CONFIG, file) : 0;
	const char *problem;
	struct stat status;
	int line;

	if (!file || ferror(file) || fstat(fileno(file), &status))
		err(EXIT_FAILED, "%s", path);
	fclose(file);
	if (len == LARGEST_CONFIG)
		errx(EXIT_USAGE, "%s: it must stay under 256 KiB", path);

	problem = config_parse(&config_pool, &config, bytes, len, &line);
	if (problem)
		errx(EXIT_USAGE, "%s:%d: %s", path, line, problem);
	if ((config.mqtt.password || config.http.recipe_token) && (status.st_mode & 0004))
		warnx("%s has a secret that every user can read; run 'chmod o-r' on it", path);
}

static enum action read_command_line(int argc, char **argv, const char **path)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, 'c' }, { "check", .val = CHECK },
		{ "print-map", .val = PRINT_MAP }, { "version", .val = 'V' },
		{ "help", .val = 'h' }, { },
	};
	enum action action = SERVE;
	int code;

	while ((code = getopt_long(argc, argv, "c:h", options, NULL)) != -1 && code != '?') {
		if (code == 'h' || code == 'V') {
			fputs(code == 'h' ? HELP : "sikod " VERSION "\n", stdout);
			exit(EXIT_OK);
		}
		if (code == 'c')
			*path = optarg;
		else
			action = code;
	}
	if (code == '?' || optind < argc)
		errx(EXIT_USAGE, "see sikod --help");

	return action;
}

/* Without this, glibc would keep the memory that reading a large recipe file has needed. */
static void give_memory_back(void)
{
#ifdef M_MMAP_THRESHOLD
	mallopt(M_MMAP_THRESHOLD, 128 * 1024);
	mallopt(M_ARENA_MAX, 2);
#endif
}

static void start_servers(void)
{
	if (config.modbus.at.port)
		modbus_server_start(&config);
	if (config.http.at.port)
		http_server_start(&config);
	if (config.mqtt.at.port)
		mqtt_client_start(&config);
}

static __noreturn void serve(void)
{
	struct timespec beat = to_timespec(BEAT);
	sigset_t endings;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&endings);
	sigaddset(&endings, SIGINT);
	sigaddset(&endings, SIGTERM);
	sigprocmask(SIG_BLOCK, &endings, NULL);

	give_memory_back();
	state_init(&config);
	recipe_start();
	finder_look(config.rate);
	recipe_follow();
	start_servers();

	for (s64 find_at = 0; sigtimedwait(&endings, NULL, &beat) < 0; state_beat()) {
		if (now_ns() >= find_at) {
			finder_look(config.rate);
			find_at = now_ns() + FIND_INTERVAL;
		}
		recipe_follow();
	}

	/* No thread needs to clean up, because the drivers take their buffers back at the exit. */
	_exit(EXIT_OK);
}

int main(int argc, char **argv)
{
	const char *path = CONFIG_FILE;
	enum action action = read_command_line(argc, argv, &path);

	load_config(path);
	if (action == PRINT_MAP)
		registers_print(&config);
	else if (!config.modbus.at.port && !config.http.at.port && !config.mqtt.at.port)
		warnx("there is nothing to serve; %s has no [modbus], [http] or [mqtt]", path);
	else if (action == SERVE)
		serve();

	if (fflush(stdout))
		err(EXIT_FAILED, "standard output");

	return EXIT_OK;
}
