// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/settings.h"

#include "alsa/sync/reclock.h"

#define MAX_OFFSET_MS 250

#define ALL (SERVE | PLAY | RECORD)
#define PARSER(name) SETTING_PARSER(name, timing_settings)

PARSER(parse_card)
{
	if (!*text || strlen(text) >= sizeof(settings->device.card))
		return error_set(error, "%s must be a name or number from ym3802ctl list, not '%s'",
				 what, text);
	snprintf(settings->device.card, sizeof(settings->device.card), "%s", text);
	return 0;
}

PARSER(parse_source)
{
	static const char *const names[] = { "internal", "midi", "tape", "host", NULL };
	unsigned int index;

	if (parse_choice(text, what, names, &index, error))
		return -1;
	settings->source = SOURCE_INTERNAL + index;
	return 0;
}

PARSER(parse_clock_out)
{
	return parse_switch(text, what, &settings->out, error);
}

PARSER(parse_tempo)
{
	return parse_decimal(text, what, MIDI_MIN_BPM, MIDI_MAX_BPM, &settings->tempo, error);
}

PARSER(parse_reclock)
{
	return parse_switch(text, what, &settings->reclock, error);
}

PARSER(parse_offset)
{
	return parse_milliseconds(text, what, -MAX_OFFSET_MS, MAX_OFFSET_MS, &settings->offset,
				  error);
}

PARSER(parse_time_signature)
{
	return parse_meter(text, &settings->meter, error) ? error_prefix(error, "%s", what) : 0;
}

const struct setting timing_setting_table[] = {
	{ "card", "CARD", "the card's name or number (the only one)", ALL, parse_card },
	{ "source", "internal|midi|tape|host", "the clock to follow", ALL, parse_source },
	{ "clock-out", "on|off", "send that clock to MIDI OUT (on)", ALL, parse_clock_out },
	{ "tempo", "BPM", "of the internal source (the card's)", SERVE | RECORD, parse_tempo },
	{ "reclock", NULL, "send a cleaned clock instead of the raw one", ALL, parse_reclock },
	{ "offset", "MS", "how late to send it; negative for early (5)", ALL, parse_offset },
	{ "meter", "N/D", "the take's time signature (4/4)", RECORD, parse_time_signature },
	{ 0 },
};

void timing_settings_init(struct timing_settings *settings, enum command command)
{
	*settings = (struct timing_settings){
		.source = command == COMMAND_SERVE ? SOURCE_UNCHANGED : SOURCE_INTERNAL,
		.out = true,
		.offset = RECLOCK_SAFE_OFFSET,
		.meter = METER_COMMON_TIME,
	};
}

static bool has_flag(const struct flag *flags, size_t count, const char *name)
{
	for (size_t i = 0; i < count; i++)
		if (!strcmp(flags[i].setting->name, name))
			return true;
	return false;
}

/* A flag that can have no effect is a mistake. A key may have been meant for another source. */
int timing_settings_settle(struct timing_settings *settings, const struct flag *flags, size_t count,
			   struct error *error)
{
	if (settings->source == SOURCE_INTERNAL && !has_flag(flags, count, "reclock"))
		settings->reclock = false;
	if (settings->source > SOURCE_INTERNAL && !has_flag(flags, count, "tempo"))
		settings->tempo = 0;

	if (settings->reclock && settings->source <= SOURCE_INTERNAL)
		return error_set(error, "--reclock needs --source midi, tape or host");
	if (!settings->reclock && has_flag(flags, count, "offset"))
		return error_set(error, "--offset needs --reclock");
	if (settings->tempo && settings->source != SOURCE_INTERNAL)
		return error_set(error, "--tempo needs --source internal");
	return 0;
}

bool timing_settings_equal(const struct timing_settings *a, const struct timing_settings *b)
{
	return !strcmp(a->device.card, b->device.card) && a->source == b->source &&
	       a->out == b->out && a->reclock == b->reclock && a->offset == b->offset &&
	       a->tempo == b->tempo;
}
