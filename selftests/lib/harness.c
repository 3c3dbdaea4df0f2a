// SPDX-License-Identifier: GPL-2.0-only
#include <signal.h>
#include <stdarg.h>
#include <sys/wait.h>

#include "harness.h"

static struct test {
	char *name;
	void (*run)(const void *row);
	const void *row;
} *tests;
static int test_count;

const char *text(const char *format, ...)
{
	static char buffers[16][512];
	static unsigned int next;
	char *buffer = buffers[next++ % ARRAY_SIZE(buffers)];
	va_list args;

	va_start(args, format);
	vsnprintf(buffer, sizeof(buffers[0]), format, args);
	va_end(args);

	return buffer;
}

void harness_add(const char *name, void (*run)(const void *row), const void *row)
{
	if (!strstr(name, getenv("ONLY") ?: ""))
		return;

	tests = reallocarray(tests, test_count + 1, sizeof(*tests));
	tests[test_count++] = (struct test){ strdup(name), run, row };
}

void harness_fail(const char *file, int line, const char *format, ...)
{
	va_list args;

	printf("# %s:%d: ", file, line);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("\n");
	exit(1);
}

void harness_check_range(const char *file, int line, const char *what, s64 value, s64 least,
			 s64 most)
{
	if (value < least || value > most)
		harness_fail(file, line, "%s is %lld, not %lld..%lld", what, value, least, most);
}

void harness_check_equal(const char *file, int line, const char *what, s64 value, s64 wanted)
{
	if (value != wanted)
		harness_fail(file, line, "%s is %lld, not %lld", what, value, wanted);
}

void harness_check_text(const char *file, int line, const char *what, const char *got,
			const char *wanted, bool whole)
{
	if (whole ? strcmp(got, wanted) : !strstr(got, wanted))
		harness_fail(file, line, "%s is '%s', %s '%s'", what, got,
			     whole ? "not" : "without", wanted);
}

static void set_up_and_run(const struct test *test)
{
	harness_setup();
	test->run(test->row);
}

static void tear_down(const struct test *test)
{
	harness_teardown();
}

/* Run @step in a child process, and then kill every process that it left running. */
static bool passes(void (*step)(const struct test *test), const struct test *test)
{
	pid_t child = fork();
	int status;

	if (!child) {
		setpgid(0, 0);
		step(test);
		exit(0);
	}
	if (child < 0 || waitpid(child, &status, 0) != child)
		return false;
	kill(-child, SIGKILL);

	if (WIFSIGNALED(status))
		printf("# %s\n", strsignal(WTERMSIG(status)));

	return !status;
}

int main(void)
{
	bool all_passed = true;

	setvbuf(stdout, NULL, _IOLBF, 0);
	printf("KTAP version 1\n1..%d\n", test_count);
	for (int i = 0; i < test_count; i++) {
		bool passed = passes(set_up_and_run, &tests[i]);

		passed &= passes(tear_down, &tests[i]);
		printf("%s %d %s\n", passed ? "ok" : "not ok", i + 1, tests[i].name);
		all_passed &= passed;
	}

	return !all_passed;
}
