// SPDX-License-Identifier: GPL-2.0-or-later
#include "ctl/command.h"

int option_integer(struct context *context, enum option_id id, int64_t min, int64_t max,
		   int64_t *value)
{
	const char *text = context->line.options[id];

	return text ? parse_integer(text, option_name(id), min, max, value, &context->error) : 0;
}

int option_decimal(struct context *context, enum option_id id, double min, double max,
		   double *value)
{
	const char *text = context->line.options[id];

	return text ? parse_decimal(text, option_name(id), min, max, value, &context->error) : 0;
}
