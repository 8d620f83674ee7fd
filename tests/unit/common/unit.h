/* SPDX-License-Identifier: GPL-2.0-or-later */
/* cmocka with what it needs, and small aids for the user-space tests. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

#define assert_contains(text, part)                                                                \
	do {                                                                                       \
		if (!strstr(text, part))                                                           \
			fail_msg("'%s' lacks '%s'", text, part);                                   \
	} while (0)

#define assert_near(value, expected, tolerance)                                                    \
	do {                                                                                       \
		if (!(fabs((double)(value) - (expected)) <= (tolerance)))                          \
			fail_msg("%s is %.7f, not %.7f", #value, (double)(value),                  \
				 (double)(expected));                                              \
	} while (0)

/* Collects what is printed to its stream. */
struct capture {
	FILE *stream;
	char *text;
	size_t size;
};

static inline FILE *capture_begin(struct capture *capture)
{
	capture->stream = open_memstream(&capture->text, &capture->size);
	assert_non_null(capture->stream);
	return capture->stream;
}

static inline void capture_expect(struct capture *capture, const char *expected)
{
	fclose(capture->stream);
	assert_string_equal(capture->text, expected);
	free(capture->text);
}

#endif
