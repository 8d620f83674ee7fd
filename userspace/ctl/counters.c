// SPDX-License-Identifier: GPL-2.0-or-later
/* The commands for the recording counter, the playback counter and the totals. */
#include <errno.h>

#include "ctl/card.h"
#include "ctl/setting.h"
#include "ctl/status_parts.h"

static int run_counters(struct context *context)
{
	if (card_open(context, CARD_READ) || card_read_status(context))
		return EXIT_FAILURE;
	status_show_position(context);
	field_number(&context->fields, setting_name(YM3802_TICKS_PER_QUARTER),
		     context->status.ticks_per_quarter, 0, "ticks to the quarter note");
	status_show_totals(context, true);
	return EXIT_SUCCESS;
}

static int wait_for_tick(struct context *context)
{
	struct ym3802_event event;
	int64_t tick;
	int count;

	if (parse_integer(context->line.words[0], "the tick", 0, INT64_MAX, &tick, &context->error))
		return EXIT_USAGE;
	if (card_open(context, CARD_READ) ||
	    card_check(context, ym3802_set_alarm(context->card, tick, 0), NULL))
		return EXIT_FAILURE;
	do
		count = ym3802_read_events(context->card, &event, 1, -1, NULL);
	while (!count || count == -EINTR);
	if (card_check(context, count, NULL))
		return EXIT_FAILURE;

	field_count(&context->fields, "tick", event.tick);
	field_number(&context->fields, "time", event.time_ns / 1e9, 6, "s");
	return EXIT_SUCCESS;
}

const struct command counter_commands[] = {
	{ .name = "counters",
	  .summary = "the position, and all totals",
	  .options = OPTION(METER),
	  .run = run_counters },
	SETTING_COMMAND("counters resolution", "[TICKS]", YM3802_TICKS_PER_QUARTER,
			"ticks to the quarter note"),
	{ .name = "counters wait",
	  .arguments = "TICK",
	  .summary = "return when the song runs at or past that tick",
	  .min_words = 1,
	  .max_words = 1,
	  .run = wait_for_tick },
	{ 0 },
};
