// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/parse.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define MAX_BEATS 64
#define MAX_BEAT_UNIT 32

static const char *skip_sign(const char *text)
{
	return text + (*text == '-' || *text == '+');
}

int parse_integer(const char *text, const char *what, int64_t min, int64_t max, int64_t *value,
		  struct error *error)
{
	const char *digits = skip_sign(text);
	long long number;
	char *end;

	errno = 0;
	number = strtoll(text, &end, strncasecmp(digits, "0x", 2) ? 10 : 16);
	if (!strspn(digits, DIGITS) || *end || errno || number < min || number > max)
		return error_set(error,
				 "%s must be a whole number from %" PRId64 " to %" PRId64
				 ", not '%s'",
				 what, min, max, text);
	*value = number;
	return 0;
}

static bool read_decimal(const char *text, double *value)
{
	double digits = 0, scale = 1;
	bool in_fraction = false;

	for (const char *next = skip_sign(text); *next; next++) {
		if (*next >= '0' && *next <= '9') {
			digits = digits * 10 + (*next - '0');
			scale *= in_fraction ? 10 : 1;
		} else if ((*next == '.' || *next == ',') && !in_fraction) {
			in_fraction = true;
		} else {
			return false;
		}
	}
	*value = (*text == '-' ? -digits : digits) / scale;
	return strpbrk(text, DIGITS);
}

int parse_decimal(const char *text, const char *what, double min, double max, double *value,
		  struct error *error)
{
	double number;

	if (!read_decimal(text, &number) || !(number >= min && number <= max))
		return error_set(error, "%s must be a number from %.10g to %.10g, not '%s'", what,
				 min, max, text);
	*value = number;
	return 0;
}

void parse_refuse_choice(const char *text, const char *what, const char *const *names,
			 struct error *error)
{
	char list[256] = "";

	for (size_t i = 0; names[i]; i++) {
		const char *separator = names[i + 1] ? ", " : " or ";
		const size_t used = strlen(list);

		snprintf(list + used, sizeof(list) - used, "%s%s", i ? separator : "", names[i]);
	}
	if (text)
		error_format(error, "%s must be %s, not '%s'", what, list, text);
	else
		error_format(error, "%s is missing: %s", what, list);
}

int parse_choice(const char *text, const char *what, const char *const *names, unsigned int *index,
		 struct error *error)
{
	for (unsigned int i = 0; names[i]; i++) {
		if (!strcasecmp(text, names[i])) {
			*index = i;
			return 0;
		}
	}
	parse_refuse_choice(text, what, names, error);
	return -1;
}

int parse_switch(const char *text, const char *what, bool *on, struct error *error)
{
	static const char *const names[] = { "on", "off", NULL };
	unsigned int index;

	if (parse_choice(text, what, names, &index, error))
		return -1;
	*on = index == 0;
	return 0;
}

int parse_meter(const char *text, struct meter *meter, struct error *error)
{
	unsigned long unit = 0;
	char *end;
	const unsigned long beats = strtoul(text, &end, 10);

	if (*end == '/')
		unit = strtoul(end + 1, &end, 10);
	if (*end || !beats || beats > MAX_BEATS || !unit || unit > MAX_BEAT_UNIT ||
	    (unit & (unit - 1)))
		return error_set(error,
				 "the meter must be like 3/4, with 1 to %d beats of 1, 2, 4, 8, 16 "
				 "or 32, not '%s'",
				 MAX_BEATS, text);
	*meter = (struct meter){ .beats = beats, .unit = unit };
	return 0;
}
