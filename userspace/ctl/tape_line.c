// SPDX-License-Identifier: GPL-2.0-or-later
#include "ctl/tape_line.h"

#include "ctl/card.h"

#define DEFAULT_BAUD "1200"

int tape_take_line(struct context *context, enum ym3802_tape_direction direction, uint32_t *baud)
{
	const char *text = context->line.options[OPT_BAUD];
	int result;

	if (card_open(context, CARD_WRITE))
		return EXIT_FAILURE;
	result = card_parse_baud(context, text ? text : DEFAULT_BAUD, true, baud);
	if (result)
		return result;
	return card_check(context, ym3802_tape_open(context->card, direction, *baud),
			  "first end the program that has its MIDI port or its tape open, such as "
			  "ym3802-seq");
}

void tape_show_file(struct context *context, const struct cassette_file *file)
{
	field_text(&context->fields, "name", file->name);
	field_number(&context->fields, "size", file->size, 0, "bytes");
	field_count(&context->fields, "blocks", cassette_blocks(file));
}
