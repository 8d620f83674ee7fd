// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/text.h"

#include <stdbool.h>
#include <string.h>

size_t text_decode(const char *text, uint32_t *code)
{
	static const uint32_t smallest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const uint8_t *bytes = (const uint8_t *)text;
	size_t size;

	*code = bytes[0];
	if (bytes[0] < 0x80)
		return 1;
	if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
		return 0;

	size = 2 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
	*code &= 0x7fU >> size;
	for (size_t i = 1; i < size; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}
	if (*code < smallest[size] || *code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return size;
}

static bool is_printable(uint32_t code)
{
	const bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
	const bool reorders =
		(code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);

	return !control && !reorders && code != 0xfffe && code != 0xffff;
}

static void print_escaped(FILE *stream, const char *text, const char *as_entities)
{
	while (*text) {
		uint32_t code;
		const size_t size = text_decode(text, &code);

		if (!size || !is_printable(code)) {
			fprintf(stream, "\\x%02x", (uint8_t)*text++);
		} else if (strchr(as_entities, *text)) {
			fprintf(stream, "&#%d;", *text++);
		} else {
			fwrite(text, 1, size, stream);
			text += size;
		}
	}
}

void text_print(FILE *stream, const char *text)
{
	print_escaped(stream, text, "");
}

void text_print_xml(FILE *stream, const char *text)
{
	print_escaped(stream, text, "<>&\"'");
}

const char *text_plural(size_t count)
{
	return count == 1 ? "" : "s";
}
