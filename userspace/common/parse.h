/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Values typed by the user. Each function returns 0, or -1 with a message that names `what` and
 * the allowed values, and then leaves the result alone. None depends on the locale.
 */
#ifndef COMMON_PARSE_H
#define COMMON_PARSE_H

#include <stdbool.h>
#include <stdint.h>

#include "common/report.h"

/* Decimal, or hexadecimal after 0x. */
int parse_integer(const char *text, const char *what, int64_t min, int64_t max, int64_t *value,
		  struct error *error);

/* A plain decimal number, with a point or a comma before its fraction. */
int parse_decimal(const char *text, const char *what, double min, double max, double *value,
		  struct error *error);

/* Finds text, in either case, among names, which end with NULL. */
int parse_choice(const char *text, const char *what, const char *const *names, unsigned int *index,
		 struct error *error);

/* Only the message of that; text is NULL if none was given. */
void parse_refuse_choice(const char *text, const char *what, const char *const *names,
			 struct error *error);

/* "on" or "off". */
int parse_switch(const char *text, const char *what, bool *on, struct error *error);

struct meter {
	unsigned int beats; /* to the bar */
	unsigned int unit;  /* 4 for quarter notes */
};

#define METER_COMMON_TIME ((struct meter){ .beats = 4, .unit = 4 })

/* A time signature such as 6/8, whose beats are a whole number of MIDI clocks. */
int parse_meter(const char *text, struct meter *meter, struct error *error);

#endif
