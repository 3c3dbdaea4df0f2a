// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <sys/wait.h>

#include "rig.h"

static char device[PATH_MAX];
static int kernel_log;

const char *device_path(void)
{
	return device;
}

static int open_file(const char *name, int flags)
{
	return open(name[0] == '/' ? name : text("%s/%s", device, name), flags);
}

const char *get(const char *name)
{
	static char buffers[4][16384];
	static unsigned int next;
	char *buffer = buffers[next++ % ARRAY_SIZE(buffers)];
	int fd = open_file(name, O_RDONLY);
	ssize_t len = fd < 0 ? -1 : read(fd, buffer, sizeof(buffers[0]) - 1);
	int error = errno;

	close(fd);
	if (len < 0)
		return strerrorname_np(error);
	buffer[len - (len && buffer[len - 1] == '\n')] = 0;

	return buffer;
}

s64 number(const char *name)
{
	const char *value = get(name);
	char *end;
	s64 result = strtoll(value, &end, 10);

	if (end == value || *end)
		FAIL("%s is '%s', not an integer", name, value);

	return result;
}

const char *try_put(const char *name, const char *value)
{
	int fd = open_file(name, O_WRONLY);
	ssize_t len = fd < 0 ? -1 : write(fd, value, strlen(value));
	int error = errno;

	close(fd);

	return len < 0 ? strerrorname_np(error) : "ok";
}

static s64 state(const char *file, const char *key)
{
	const char *report = get(file), *wanted = text("%s=", key), *line = report;

	while (line && strncmp(line, wanted, strlen(wanted))) {
		line = strchr(line, '\n');
		line += !!line;
	}
	if (!line)
		FAIL("%s has no %s: %s", file, key, report);

	return atoll(line + strlen(wanted));
}

s64 line_state(const char *key)
{
	return state(RIG "line0", key);
}

s64 encoder_state(const char *key)
{
	return state(RIG "encoder", key);
}

s64 pin_state(const char *key)
{
	return state(RIG "pin", key);
}

const char *wire(void)
{
	return get(RIG "wire0");
}

bool select_device(const char *parent)
{
	bool found = false;
	glob_t all;

	glob("/sys/bus/iio/devices/iio:device*", 0, NULL, &all);
	for (size_t i = 0; i < all.gl_pathc && !found; i++)
		found = realpath(all.gl_pathv[i], device) && strstr(device, text("/%s/", parent));
	globfree(&all);

	return found;
}

bool try_plug(const char *node)
{
	PUT(RIG "plug", node);
	wire();

	return select_device(node);
}

void plug(const char *node)
{
	if (!try_plug(node))
		FAIL("%s made no IIO device", node);
}

void wait_for_search(void)
{
	for (int i = 0; i < 200 && !logged("sensors found"); i++)
		sleep_ns(50 * MS);
	CHECK(select_device("sikonetz3-ttyRIG0"));
}

const char *axis_file(const char *name)
{
	bool rotary = strcmp(get("in_angl0_label"), "ENOENT");

	return text("in_%s0_%s", rotary ? "angl" : "distance", name);
}

const char *fastest_rate(void)
{
	static char rate[32];

	snprintf(rate, sizeof(rate), "%s", strrchr(get("sampling_frequency_available"), ' ') + 1);

	return strtok(rate, "]");
}

const char *bound_name(void)
{
	static char parent[PATH_MAX];

	snprintf(parent, sizeof(parent), "%.*s", (int)(strrchr(device, '/') - device), device);

	return strrchr(parent, '/') + 1;
}

int open_spidev(void)
{
	glob_t found;

	CHECK_EQ(system("modprobe spidev"), 0);
	try_plug("spidev");
	CHECK(!glob("/sys/devices/platform/spidev/spi_master/*/*.0/spidev/*", 0, NULL, &found));

	return open(text("/dev%s", strrchr(found.gl_pathv[0], '/')), O_RDWR);
}

void add_three(void)
{
	LINE("add msa510-1@7 position=7000; add msa111c@8 position=8000");
	LINE("add aea111-1@9 position=9000");
}

void add_sensors(int count)
{
	for (int address = 1; address <= count; address++)
		LINE("add msa111c@%d position=%d", address, 1000 * address);
}

int logged(const char *part)
{
	static char *lines[4096];
	static size_t count;
	char record[2048];
	int found = 0;
	ssize_t len;

	while (count < ARRAY_SIZE(lines) && (len = read(kernel_log, record, sizeof(record))) > 0)
		lines[count++] = strndup(record, (char *)memchr(record, '\n', len) - record);
	for (size_t i = 0; i < count; i++)
		found += !!strstr(lines[i], part);

	return found;
}

pid_t background(void (*action)(void))
{
	pid_t child = fork();

	CHECK(child >= 0);
	if (!child) {
		action();
		exit(0);
	}

	return child;
}

void finish(pid_t child)
{
	int status;

	CHECK_EQ(waitpid(child, &status, 0), child);
	CHECK_EQ(status, 0);
}

void harness_setup(void)
{
	if (access(RIG "plug", W_OK))
		FAIL("this needs root, debugfs and the siko-rig module");

	for (int i = 0; i < 4; i++)
		PUT(text(RIG "line%d", i), "reset");
	PUT(RIG "encoder", "reset");
	PIN("stop");
	kernel_log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	lseek(kernel_log, 0, SEEK_END);
}

/* A case also fails if a driver broke a timing rule, which the emulators count as a violation. */
void harness_teardown(void)
{
	PUT(RIG "plug", "none");
	for (int i = 0; i < 4; i++) {
		CHECK_EQ(state(text(RIG "line%d", i), "violations"), 0);
		CHECK_EQ(state(text(RIG "encoder%.0d", i), "violations"), 0);
	}
}
