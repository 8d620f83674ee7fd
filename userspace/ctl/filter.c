// SPDX-License-Identifier: GPL-2.0-or-later
/* The commands that keep messages out of the MIDI input. */
#include <inttypes.h>
#include <strings.h>

#include "ctl/card.h"
#include "ctl/setting.h"

#define MAX_ID 0x7f

static int add_id(struct context *context, const char *text, const char *what,
		  enum ym3802_setting_id id, struct ym3802_setting *change)
{
	int64_t value;

	if (parse_integer(text, what, 0, MAX_ID, &value, &context->error))
		return -1;
	*change = (struct ym3802_setting){ id, value };
	return 0;
}

static int change_sysex_filter(struct context *context)
{
	const struct command_line *line = &context->line;
	const size_t ids = strcasecmp(line->words[0], "off") ? line->count : 0;
	struct ym3802_setting changes[3] = { { YM3802_SYSEX_FILTER, YM3802_SYSEX_ALL } };

	if (!ids && line->count > 1)
		return refuse(context, "'off' takes no device");
	if (line->options[OPT_BROADCAST] && ids < 2)
		return refuse(context, "--broadcast needs a maker and a device");
	if ((ids > 0 && add_id(context, line->words[0], "the maker (such as 0x43)",
			       YM3802_SYSEX_MAKER, &changes[1])) ||
	    (ids > 1 && add_id(context, line->words[1], "the device (such as 0x10)",
			       YM3802_SYSEX_DEVICE, &changes[2])))
		return EXIT_USAGE;

	if (line->options[OPT_BROADCAST])
		changes[0].value = YM3802_SYSEX_BY_DEVICE_OR_7F;
	else if (ids)
		changes[0].value = ids > 1 ? YM3802_SYSEX_BY_DEVICE : YM3802_SYSEX_BY_MAKER;
	if (card_open(context, CARD_WRITE))
		return EXIT_FAILURE;
	return card_check(context, ym3802_set_many(context->card, changes, 1 + ids), NULL);
}

static int show_sysex_filter(struct context *context, const struct command *command)
{
	uint32_t filter, maker, device;
	char text[64] = "off";

	if (setting_get(context, YM3802_SYSEX_FILTER, &filter) ||
	    setting_get(context, YM3802_SYSEX_MAKER, &maker) ||
	    setting_get(context, YM3802_SYSEX_DEVICE, &device))
		return EXIT_FAILURE;

	if (filter == YM3802_SYSEX_BY_MAKER)
		snprintf(text, sizeof(text), "maker 0x%02" PRIX32, maker);
	else if (filter != YM3802_SYSEX_ALL)
		snprintf(text, sizeof(text), "maker 0x%02" PRIX32 ", device 0x%02" PRIX32 "%s",
			 maker, device, filter == YM3802_SYSEX_BY_DEVICE ? "" : " or broadcast");
	field_text(&context->fields, setting_name(command->setting), text);
	return EXIT_SUCCESS;
}

const struct command filter_commands[] = {
	SETTING_COMMAND("filter clock", "[on|off]", YM3802_CLOCK_FILTER,
			"keep clocks out of the MIDI input"),
	{ .name = "filter sysex",
	  .arguments = "[off|MAKER [DEVICE]]",
	  .summary = "let in only the SysEx of one maker or device",
	  .max_words = 2,
	  .options = OPTION(BROADCAST),
	  .run = change_sysex_filter,
	  .show = show_sysex_filter,
	  .setting = YM3802_SYSEX_FILTER },
	{ 0 },
};
