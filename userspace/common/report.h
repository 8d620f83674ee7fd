/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Messages for the user. Shared code prints nothing: it describes a failure in a struct error and
 * returns -1, and the program decides where the text goes.
 */
#ifndef COMMON_REPORT_H
#define COMMON_REPORT_H

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))

struct error {
	char text[1024];
};

void error_format(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* Describes a failure and yields -1. A macro, so that analysers see the value. */
#define error_set(error, ...) (error_format(error, __VA_ARGS__), -1)
#define error_no_memory(error) error_set(error, "out of memory")

/* Puts "CONTEXT: " before the text, for a caller that knows the file or line. Returns -1. */
int error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* Prints "PROGRAM: MESSAGE" as one line on standard error, with control characters escaped. */
void report(const char *format, ...) PRINTF_LIKE(1);

#endif
