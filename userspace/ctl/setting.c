// SPDX-License-Identifier: GPL-2.0-or-later
#include "ctl/setting.h"

#include <inttypes.h>

#include "common/array.h"
#include "ctl/card.h"

static const char *const switches[] = { "off", "on", NULL };
static const char *const sources[] = { "off", "internal", "midi", "tape", "host", NULL };
static const char *const polarities[] = { "auto", "positive", "negative", NULL };
static const char *const pins[] = { "off", "P0", "P1", "P2", "P3", "P4", "P5", "P6", "P7", NULL };

static const struct setting {
	const char *name;
	const char *const *choices; /* NULL for a number */
	const char *unit;
	const char *if_busy;
} settings[] = {
	[YM3802_CLOCK_SOURCE] = { .name = "clock-source", .choices = sources },
	[YM3802_CLOCK_OUT] = { .name = "clock-out", .choices = switches },
	[YM3802_TEMPO] = { .name = "tempo" },
	[YM3802_TICKS_PER_QUARTER] = { .name = "resolution",
				       .unit = "ticks to the quarter note",
				       .if_busy = "stop the song, and end what follows the card's "
						  "clock timer" },
	[YM3802_SYNC_OUT] = { .name = "sync", .choices = switches },
	[YM3802_CLICK_OUT] = { .name = "click", .choices = switches },
	[YM3802_CLICK_DIVISION] = { .name = "click-division", .unit = "clocks to a click" },
	[YM3802_TIMER_ON] = { .name = "timer", .choices = switches },
	[YM3802_TIMER_PERIOD] = { .name = "timer-period", .unit = "microseconds" },
	[YM3802_THRU] = { .name = "thru",
			  .choices = switches,
			  .if_busy = "thru cuts off the MIDI output, so first end the program that "
				     "has it open" },
	[YM3802_CLOCK_FILTER] = { .name = "clock-filter", .choices = switches },
	[YM3802_SYSEX_FILTER... YM3802_SYSEX_DEVICE] = { .name = "sysex-filter" },
	[YM3802_SENSING] = { .name = "sensing", .choices = switches },
	[YM3802_BREAK] = { .name = "break", .choices = switches },
	[YM3802_TAPE_STRIPE] = { .name = "tape-stripe", .choices = switches },
	[YM3802_TAPE_POLARITY] = { .name = "tape-polarity", .choices = polarities },
	[YM3802_OUT_BAUD... YM3802_OUT_STOP_BITS] = { .name = "line-out" },
	[YM3802_IN_BAUD... YM3802_IN_STOP_BITS] = { .name = "line-in" },
	[YM3802_RUN_LINE] = { .name = "run-line",
			      .choices = pins,
			      .if_busy = "a program holds that pin; gpioinfo shows which" },
};

const char *setting_name(uint32_t id)
{
	return id < ARRAY_SIZE(settings) ? settings[id].name : "unknown";
}

int setting_get(struct context *context, enum ym3802_setting_id id, uint32_t *value)
{
	return card_check(context, ym3802_get(context->card, id, value), NULL);
}

int setting_set(struct context *context, enum ym3802_setting_id id, uint32_t value)
{
	return card_check(context, ym3802_set(context->card, id, value), settings[id].if_busy);
}

int setting_get_range(struct context *context, enum ym3802_setting_id id,
		      struct ym3802_setting_info *range)
{
	return card_check(context, ym3802_describe(context->card, id, range), NULL);
}

static int change_number(struct context *context, const struct command *command, const char *text)
{
	struct ym3802_setting_info range;
	int64_t value;

	if (card_open(context, CARD_WRITE) || setting_get_range(context, command->setting, &range))
		return EXIT_FAILURE;
	if (parse_integer(text, command->name, range.min, range.max, &value, &context->error))
		return EXIT_USAGE;
	if (range.step > 1 && (value - range.min) % range.step)
		return refuse(context,
			      "%s must be from %" PRIu32 " to %" PRIu32 " in steps of %" PRIu32
			      ", not '%s'",
			      command->name, range.min, range.max, range.step, text);
	return setting_set(context, command->setting, value);
}

int setting_change(struct context *context)
{
	const struct command *command = context->command;
	const char *const *choices = settings[command->setting].choices;
	const char *text = context->line.words[0];
	unsigned int value;

	if (!choices)
		return change_number(context, command, text);
	if (parse_choice(text, command->name, choices, &value, &context->error))
		return EXIT_USAGE;
	if (card_open(context, CARD_WRITE))
		return EXIT_FAILURE;
	return setting_set(context, command->setting, value);
}

/* A later driver may have more choices. */
static const char *choice_name(const char *const *choices, uint32_t value)
{
	for (; *choices && value; value--)
		choices++;
	return *choices ? *choices : "unknown";
}

int setting_show(struct context *context, const struct command *command)
{
	const struct setting *setting = &settings[command->setting];
	uint32_t value;

	if (setting_get(context, command->setting, &value))
		return EXIT_FAILURE;
	if (setting->choices == switches)
		field_switch(&context->fields, setting->name, value);
	else if (setting->choices)
		field_text(&context->fields, setting->name, choice_name(setting->choices, value));
	else
		field_number(&context->fields, setting->name, value, 0, setting->unit);
	return EXIT_SUCCESS;
}
