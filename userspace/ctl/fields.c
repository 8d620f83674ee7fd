// SPDX-License-Identifier: GPL-2.0-or-later
#include "ctl/fields.h"

#include <math.h>
#include <string.h>

#include "common/text.h"

#define NAME_WIDTH 16

struct key {
	char text[32];
};

void fields_init(struct fields *fields, FILE *stream, bool as_json)
{
	*fields = (struct fields){ .json.stream = stream, .as_json = as_json };
}

void fields_yield_stdout(struct fields *fields, const char *path)
{
	if (!strcmp(path, "-"))
		fields->json.stream = stderr;
}

void fields_end(struct fields *fields)
{
	if (fields->json.depth)
		json_end_object(&fields->json);
}

static struct key begin_member(struct fields *fields, const char *name)
{
	struct key key;

	if (!fields->json.depth)
		json_begin_object(&fields->json, NULL);
	snprintf(key.text, sizeof(key.text), "%s", name);
	for (char *hyphen = key.text; (hyphen = strchr(hyphen, '-'));)
		*hyphen = '_';
	return key;
}

void field_text(struct fields *fields, const char *name, const char *value)
{
	FILE *stream = fields->json.stream;

	if (fields->as_json) {
		json_string(&fields->json, begin_member(fields, name).text, value);
		return;
	}
	fprintf(stream, "%-*s ", NAME_WIDTH, name);
	text_print(stream, value);
	fputc('\n', stream);
}

void field_switch(struct fields *fields, const char *name, bool on)
{
	if (fields->as_json)
		json_bool(&fields->json, begin_member(fields, name).text, on);
	else
		field_text(fields, name, on ? "on" : "off");
}

void field_number(struct fields *fields, const char *name, double value, int decimals,
		  const char *unit)
{
	char text[96];

	if (fields->as_json) {
		json_number(&fields->json, begin_member(fields, name).text, value, decimals);
		return;
	}
	snprintf(text, sizeof(text), "%.*f%s%s", decimals, value, unit ? " " : "",
		 unit ? unit : "");
	field_text(fields, name, isfinite(value) ? text : "none");
}

void field_count(struct fields *fields, const char *name, uint64_t value)
{
	field_number(fields, name, value, 0, NULL);
}

void field_result(struct fields *fields, const char *name, const char *result, const char *detail)
{
	if (!fields->as_json) {
		fprintf(fields->json.stream, "%-*s %s: %s\n", NAME_WIDTH, name, result, detail);
		return;
	}
	json_begin_object(&fields->json, begin_member(fields, name).text);
	json_string(&fields->json, "result", result);
	json_string(&fields->json, "detail", detail);
	json_end_object(&fields->json);
}
