// SPDX-License-Identifier: GPL-2.0-or-later
/* The table of the tape commands, and what saving and loading share. */
#include "ctl/tape.h"

#include "ctl/card.h"
#include "ctl/setting.h"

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

const struct command tape_commands[] = {
	SETTING_COMMAND("tape stripe", "[on|off]", YM3802_TAPE_STRIPE,
			"the sync code on the tape output"),
	SETTING_COMMAND("tape polarity", "[auto|positive|negative]", YM3802_TAPE_POLARITY,
			"how to read the tape input"),
	{ .name = "tape save",
	  .arguments = "FILE",
	  .summary = "record a file on cassette",
	  .min_words = 1,
	  .max_words = 1,
	  .options = OPTION(NAME) | OPTION(BAUD),
	  .run = tape_save },
	{ .name = "tape load",
	  .arguments = "FILE",
	  .summary = "read a file back from cassette",
	  .min_words = 1,
	  .max_words = 1,
	  .options = OPTION(NAME) | OPTION(BAUD) | OPTION(TIMEOUT) | OPTION(FORCE),
	  .run = tape_load },
	{ .name = "tape decode",
	  .arguments = "AUDIO",
	  .summary = "make a tempo map of a recorded stripe; no card",
	  .min_words = 1,
	  .max_words = 1,
	  .options = OPTION(OUTPUT) | OPTION(CLOCKS) | OPTION(PLOT) | OPTION(CHANNEL) |
		     OPTION(METER) | OPTION(MAX_DROPOUT) | OPTION(FORCE),
	  .run = tape_decode },
	{ .name = "tape encode",
	  .arguments = "[SONG.mid] -o AUDIO",
	  .summary = "make a stripe of a song or a tempo; no card",
	  .max_words = 1,
	  .options = OPTION(OUTPUT) | OPTION(TEMPO) | OPTION(BARS) | OPTION(METER) | OPTION(RATE) |
		     OPTION(LEADER) | OPTION(LEVEL) | OPTION(FORCE),
	  .run = tape_encode },
	{ 0 },
};
