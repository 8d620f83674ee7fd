// SPDX-License-Identifier: GPL-2.0-or-later
/* Notes what a check of the self-test has found. */
#include <stdarg.h>

#include "ctl/selftest.h"

int selftest_find(struct finding *finding, enum verdict verdict, const char *format, ...)
{
	va_list arguments;

	finding->verdict = verdict;
	va_start(arguments, format);
	vsnprintf(finding->detail, sizeof(finding->detail), format, arguments);
	va_end(arguments);
	return EXIT_SUCCESS;
}
