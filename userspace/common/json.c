// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/json.h"

#include <inttypes.h>
#include <math.h>

#include "common/text.h"

static void print_string(FILE *stream, const char *text)
{
	fputc('"', stream);
	while (*text) {
		uint32_t code;
		const size_t size = text_decode(text, &code);

		if (!size)
			fputs("\\ufffd", stream);
		else if (code == '"' || code == '\\')
			fprintf(stream, "\\%c", *text);
		else if (code < 0x20 || (code >= 0x7f && code < 0xa0))
			fprintf(stream, "\\u%04" PRIx32, code);
		else
			fwrite(text, 1, size, stream);
		text += size ? size : 1;
	}
	fputc('"', stream);
}

static void begin_value(struct json *json, const char *key)
{
	if (json->needs_comma)
		fputc(',', json->stream);
	if (key) {
		print_string(json->stream, key);
		fputc(':', json->stream);
	}
	json->needs_comma = true;
}

static void open_bracket(struct json *json, const char *key, char bracket)
{
	begin_value(json, key);
	fputc(bracket, json->stream);
	json->depth++;
	json->needs_comma = false;
}

static void close_bracket(struct json *json, char bracket)
{
	fputc(bracket, json->stream);
	json->needs_comma = --json->depth > 0;
	if (!json->depth)
		fputc('\n', json->stream);
}

void json_begin_object(struct json *json, const char *key)
{
	open_bracket(json, key, '{');
}

void json_end_object(struct json *json)
{
	close_bracket(json, '}');
}

void json_begin_array(struct json *json, const char *key)
{
	open_bracket(json, key, '[');
}

void json_end_array(struct json *json)
{
	close_bracket(json, ']');
}

static void json_null(struct json *json, const char *key)
{
	begin_value(json, key);
	fputs("null", json->stream);
}

void json_string(struct json *json, const char *key, const char *value)
{
	if (!value) {
		json_null(json, key);
		return;
	}
	begin_value(json, key);
	print_string(json->stream, value);
}

void json_integer(struct json *json, const char *key, int64_t value)
{
	begin_value(json, key);
	fprintf(json->stream, "%" PRId64, value);
}

void json_number(struct json *json, const char *key, double value, int decimals)
{
	if (!isfinite(value)) {
		json_null(json, key);
		return;
	}
	begin_value(json, key);
	fprintf(json->stream, "%.*f", decimals, value);
}

void json_bool(struct json *json, const char *key, bool value)
{
	begin_value(json, key);
	fputs(value ? "true" : "false", json->stream);
}
