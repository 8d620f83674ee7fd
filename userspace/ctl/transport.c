// SPDX-License-Identifier: GPL-2.0-or-later
/* The commands that start, stop and move the song. */
#include "ctl/card.h"
#include "ctl/position.h"

static int send_command(struct context *context, int (*command)(struct ym3802 *card))
{
	if (card_open(context, CARD_WRITE))
		return EXIT_FAILURE;
	return card_check(context, command(context->card), NULL);
}

static int run_start(struct context *context)
{
	return send_command(context, ym3802_start);
}

static int run_stop(struct context *context)
{
	return send_command(context, ym3802_stop);
}

static int run_continue(struct context *context)
{
	return send_command(context, ym3802_continue);
}

static int run_locate(struct context *context)
{
	uint32_t sixteenths;

	if (position_parse(context->line.words[0], context->meter, &sixteenths, &context->error))
		return EXIT_USAGE;
	if (card_open(context, CARD_WRITE))
		return EXIT_FAILURE;
	return card_check(context, ym3802_locate(context->card, sixteenths),
			  "the song is running; stop it first");
}

const struct command transport_commands[] = {
	{ .name = "start", .summary = "run from the top of the song", .run = run_start },
	{ .name = "stop", .summary = "hold the position", .run = run_stop },
	{ .name = "continue", .summary = "run on from the position", .run = run_continue },
	{ .name = "locate",
	  .arguments = "BAR[.BEAT]",
	  .summary = "move there while stopped; both count from 1",
	  .min_words = 1,
	  .max_words = 1,
	  .options = OPTION(METER),
	  .run = run_locate },
	{ 0 },
};
