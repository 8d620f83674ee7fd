// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "common/text.h"

void error_format(struct error *error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);
}

int error_prefix(struct error *error, const char *format, ...)
{
	const struct error cause = *error;
	struct error context;
	va_list args;

	va_start(args, format);
	vsnprintf(context.text, sizeof(context.text), format, args);
	va_end(args);
	return error_set(error, "%s: %s", context.text, cause.text);
}

void report(const char *format, ...)
{
	char message[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);

	fflush(stdout);
	fprintf(stderr, "%s: ", program_invocation_short_name);
	text_print(stderr, message);
	fputc('\n', stderr);
}
