// SPDX-License-Identifier: GPL-2.0-or-later
/* The commands for the MIDI clock and the pulses that are made of it. */
#include <errno.h>
#include <math.h>

#include "common/midi.h"
#include "ctl/card.h"
#include "ctl/setting.h"

#define TEMPO_SCALE 1000.0

static int change_tempo(struct context *context)
{
	double bpm;

	if (parse_decimal(context->line.words[0], "the tempo", MIDI_MIN_BPM, MIDI_MAX_BPM, &bpm,
			  &context->error))
		return EXIT_USAGE;
	if (card_open(context, CARD_WRITE))
		return EXIT_FAILURE;
	return setting_set(context, YM3802_TEMPO, lround(bpm * TEMPO_SCALE));
}

static int show_tempo(struct context *context, const struct command *command)
{
	uint32_t tempo;

	if (setting_get(context, command->setting, &tempo))
		return EXIT_FAILURE;
	field_number(&context->fields, setting_name(command->setting), tempo / TEMPO_SCALE, 3,
		     "BPM");
	return EXIT_SUCCESS;
}

static int send_clock(struct context *context)
{
	int result;

	if (card_open(context, CARD_WRITE))
		return EXIT_FAILURE;
	result = ym3802_send_clock(context->card);
	if (result == -EPERM)
		return fail(context, "the host is not the clock source; run 'ym3802ctl clock "
				     "source host' first");
	return card_check(context, result, NULL);
}

static int click_now(struct context *context)
{
	int result;

	if (card_open(context, CARD_WRITE))
		return EXIT_FAILURE;
	result = ym3802_click(context->card);
	if (result == -EPERM)
		return fail(context, "the click is off; run 'ym3802ctl click on' first");
	return card_check(context, result, NULL);
}

const struct command clock_commands[] = {
	SETTING_COMMAND("clock source", "[off|internal|midi|tape|host]", YM3802_CLOCK_SOURCE,
			"where the MIDI clock comes from"),
	{ .name = "clock tempo",
	  .arguments = "[BPM]",
	  .summary = "the tempo of the internal source",
	  .max_words = 1,
	  .run = change_tempo,
	  .show = show_tempo,
	  .setting = YM3802_TEMPO },
	SETTING_COMMAND("clock out", "[on|off]", YM3802_CLOCK_OUT,
			"clock and transport on MIDI OUT"),
	{ .name = "clock tick", .summary = "make one clock, as source host", .run = send_clock },
	SETTING_COMMAND("sync", "[on|off]", YM3802_SYNC_OUT, "a pulse on SYNC for each clock"),
	SETTING_COMMAND("sync run", "[off|P0..P7]", YM3802_RUN_LINE,
			"the pin that is DIN sync's run line"),
	SETTING_COMMAND("click", "[on|off]", YM3802_CLICK_OUT, "metronome pulses on CLICK"),
	SETTING_COMMAND("click division", "[N]", YM3802_CLICK_DIVISION,
			"clocks to a click; 24 is a quarter note"),
	{ .name = "click now", .summary = "make one click at once", .run = click_now },
	{ 0 },
};
