/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Test cases in C, with KTAP output. Define a case with TEST(name) { ... }; the harness supplies
 * main(). Each case runs in its own process, and ends at its first failed CHECK.
 */
#ifndef HARNESS_H
#define HARNESS_H

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../tools/common/clock.h"

void harness_add(const char *name, void (*run)(const void *row), const void *row);
void __noreturn __printf(3, 4) harness_fail(const char *file, int line, const char *format, ...);
/* Format a string of up to 511 bytes. The result is overwritten 16 calls later. */
__printf(1, 2) const char *text(const char *format, ...);

/*
 * These run before and after each case, and can fail it. rig.c defines them for the guests, and a
 * host test defines its own.
 */
void harness_setup(void);
void harness_teardown(void);

#define __constructor __attribute__((__constructor__))

#define TEST(name)								\
	static void name(const void *unused);					\
	static void __constructor add_##name(void)				\
	{									\
		harness_add(#name, name, NULL);					\
	}									\
	static void name(const void *unused)

/*
 * Define one case for each entry of @table. Each entry needs a member "name". In the body, "row"
 * points to the entry.
 */
#define TEST_EACH(test, table)							\
	typedef typeof(&(table)[0]) test##_row;					\
	static void test(test##_row row);					\
	static void run_##test(const void *row)					\
	{									\
		test(row);							\
	}									\
	static void __constructor add_##test(void)				\
	{									\
		for (size_t i = 0; i < ARRAY_SIZE(table); i++)			\
			harness_add(text(#test ": %s", (table)[i].name),	\
				    run_##test, &(table)[i]);			\
	}									\
	static void test(test##_row row)

#define FAIL(...)	harness_fail(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(claim)	harness_check_equal(__FILE__, __LINE__, #claim, !!(claim), true)

#define CHECK_RANGE(value, least, most) \
	harness_check_range(__FILE__, __LINE__, #value, value, least, most)
#define CHECK_EQ(value, wanted) \
	harness_check_equal(__FILE__, __LINE__, #value, value, wanted)
#define CHECK_TEXT(got, wanted)	harness_check_text(__FILE__, __LINE__, #got, got, wanted, true)
#define CHECK_HAS(got, part)	harness_check_text(__FILE__, __LINE__, #got, got, part, false)

void harness_check_range(const char *file, int line, const char *what, s64 value, s64 least,
			 s64 most);
void harness_check_equal(const char *file, int line, const char *what, s64 value, s64 wanted);
void harness_check_text(const char *file, int line, const char *what, const char *got,
			const char *wanted, bool whole);

#endif
