// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/settings.h"

#include <stdio.h>
#include <string.h>

#include "alsa/sync/reclock.h"
#include "common/midi.h"

#define MAX_OFFSET_MS 250
#define MAX_GAP_MS 10000
#define MAX_COUNT_IN 64

#define SERVE COMMAND_BIT(COMMAND_SERVE)
#define PLAY COMMAND_BIT(COMMAND_PLAY)
#define RECORD COMMAND_BIT(COMMAND_RECORD)

#define PARSER(name)                                                                               \
	static int name(struct settings *settings, const char *text, const char *what,             \
			struct error *error)

const char *const command_names[] = { "serve", "play", "record", "analyze", NULL };

static int parse_milliseconds(const char *text, const char *what, double min, double max,
			      double *seconds, struct error *error)
{
	if (parse_decimal(text, what, min, max, seconds, error))
		return -1;
	*seconds /= 1000;
	return 0;
}

PARSER(parse_card)
{
	if (!*text || strlen(text) >= sizeof(settings->card))
		return error_set(error, "%s must be a name or number from ym3802ctl list, not '%s'",
				 what, text);
	snprintf(settings->card, sizeof(settings->card), "%s", text);
	return 0;
}

PARSER(parse_source)
{
	static const char *const names[] = { "internal", "midi", "tape", "host", NULL };
	unsigned int index;

	if (parse_choice(text, what, names, &index, error))
		return -1;
	settings->clock.source = YM3802_SOURCE_INTERNAL + index;
	return 0;
}

PARSER(parse_clock_out)
{
	return parse_switch(text, what, &settings->clock.out, error);
}

PARSER(parse_tempo)
{
	return parse_decimal(text, what, MIDI_MIN_BPM, MIDI_MAX_BPM, &settings->clock.tempo, error);
}

PARSER(parse_reclock)
{
	return parse_switch(text, what, &settings->clock.reclock, error);
}

PARSER(parse_offset)
{
	return parse_milliseconds(text, what, -MAX_OFFSET_MS, MAX_OFFSET_MS,
				  &settings->clock.offset, error);
}

PARSER(parse_allow)
{
	return rules_add(&settings->rules, text, true, error) ? error_prefix(error, "%s", what) : 0;
}

PARSER(parse_deny)
{
	return rules_add(&settings->rules, text, false, error) ? error_prefix(error, "%s", what)
							       : 0;
}

PARSER(parse_direction)
{
	static const char *const names[] = { "in", "out", "both", NULL };
	unsigned int index;

	if (parse_choice(text, what, names, &index, error))
		return -1;
	settings->sysex_direction = index;
	return 0;
}

PARSER(parse_hunter)
{
	return parse_switch(text, what, &settings->sysex_hunter, error);
}

PARSER(parse_gap)
{
	return parse_milliseconds(text, what, 0, MAX_GAP_MS, &settings->sysex_gap, error);
}

PARSER(parse_loop)
{
	return parse_switch(text, what, &settings->loop, error);
}

PARSER(parse_sync_start)
{
	return parse_switch(text, what, &settings->sync_start, error);
}

PARSER(parse_count_in)
{
	int64_t bars;

	if (parse_integer(text, what, 0, MAX_COUNT_IN, &bars, error))
		return -1;
	settings->count_in = bars;
	return 0;
}

PARSER(parse_time_signature)
{
	return parse_meter(text, &settings->meter, error) ? error_prefix(error, "%s", what) : 0;
}

const struct setting setting_table[] = {
	{ "card", "CARD", "the card's name or number (the only one)", SERVE | PLAY | RECORD,
	  parse_card },
	{ "source", "internal|midi|tape|host", "the clock to follow", SERVE | PLAY | RECORD,
	  parse_source },
	{ "clock-out", "on|off", "send that clock to MIDI OUT (on)", SERVE | PLAY | RECORD,
	  parse_clock_out },
	{ "tempo", "BPM", "of the internal source (the card's)", SERVE | RECORD, parse_tempo },
	{ "reclock", NULL, "send a cleaned clock instead of the raw one", SERVE | PLAY | RECORD,
	  parse_reclock },
	{ "offset", "MS", "how late to send it; negative for early (5)", SERVE | PLAY | RECORD,
	  parse_offset },
	{ "sysex-allow", "RULE", "pass only SysEx that starts so, as in '43 1?'", SERVE | RECORD,
	  parse_allow },
	{ "sysex-deny", "RULE", "drop SysEx that starts so; both may be repeated", SERVE | RECORD,
	  parse_deny },
	{ "sysex-direction", "in|out|both", "where the rules apply (in)", SERVE, parse_direction },
	{ "sysex-hunter", "on|off", "let the chip help with the rules (on)", SERVE | RECORD,
	  parse_hunter },
	{ "sysex-gap", "MS", "the pause after each F7 on MIDI OUT (0)", SERVE | PLAY, parse_gap },
	{ "loop", NULL, "repeat the song, in whole bars", PLAY, parse_loop },
	{ "sync-start", NULL, "begin at the first note that comes in", PLAY, parse_sync_start },
	{ "count-in", "BARS", "bars of clicks before the take begins (0)", RECORD, parse_count_in },
	{ "meter", "N/D", "the take's time signature (4/4)", RECORD, parse_time_signature },
};

void settings_init(struct settings *settings, enum command command)
{
	*settings = (struct settings){
		.clock = { .source = command == COMMAND_SERVE ? YM3802_SOURCE_OFF
							      : YM3802_SOURCE_INTERNAL,
			   .out = true,
			   .offset = RECLOCK_SAFE_OFFSET },
		.sysex_hunter = true,
		.meter = METER_COMMON_TIME,
	};
}

const struct setting *setting_find(const char *name)
{
	for (size_t i = 0; i < SETTING_COUNT; i++)
		if (!strcasecmp(name, setting_table[i].name))
			return &setting_table[i];
	return NULL;
}
