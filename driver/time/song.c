// SPDX-License-Identifier: GPL-2.0-only
/* Moves the song by clocks and by the transport, and tells programs of it. */

#include "core/core.h"
#include "core/midi_parser.h"
#include "time/time.h"

static void tell_sync_device(struct ym3802 *chip, u8 status)
{
	if (!ym3802_substream_deliver(&chip->core->sync_in, status))
		chip->counters[YM3802_COUNT_SYNC_DROPPED]++;
}

void ym3802_song_clock(struct ym3802 *chip, struct ym3802_moment when)
{
	struct ym3802_song *song = &chip->time->song;

	if (song->running) {
		song->clock = ym3802_song_next_clock(chip);
		song->on_clock = true;
		song->phase = 0;
	}
	tell_sync_device(chip, MIDI_CMD_COMMON_CLOCK);
	ym3802_emit(chip, YM3802_EVENT_CLOCK, ++chip->counters[YM3802_COUNT_CLOCKS], when);
	if (song->running && chip->settings[YM3802_CLICK_OUT] &&
	    ym3802_song_clicks_at(chip, song->clock))
		ym3802_emit(chip, YM3802_EVENT_CLICK, 0, when);
	ym3802_playback_report(chip, when);
}

/* Fills in where @message would leave the song. */
void ym3802_song_foresee(const struct ym3802 *chip, struct ym3802_message *message)
{
	message->running = chip->time->song.running;
	message->next_clock = ym3802_song_next_clock(chip);
	message->clocks_before = chip->counters[YM3802_COUNT_CLOCKS];

	if (midi_is_transport(message->status))
		message->running = message->status != MIDI_CMD_COMMON_STOP;
	if (message->status == MIDI_CMD_COMMON_START)
		message->next_clock = 0;
	if (message->status == MIDI_CMD_COMMON_SONG_POS)
		message->next_clock = message->sixteenths * YM3802_CLOCKS_PER_SIXTEENTH;
}

void ym3802_song_announce(struct ym3802 *chip, const struct ym3802_message *message,
			  struct ym3802_moment when)
{
	switch (message->status) {
	case MIDI_CMD_COMMON_START:
		ym3802_emit(chip, YM3802_EVENT_START, 0, when);
		break;
	case MIDI_CMD_COMMON_STOP:
		ym3802_emit(chip, YM3802_EVENT_STOP, 0, when);
		break;
	case MIDI_CMD_COMMON_CONTINUE:
		ym3802_emit(chip, YM3802_EVENT_CONTINUE, 0, when);
		break;
	case MIDI_CMD_COMMON_SONG_POS:
		ym3802_emit(chip, YM3802_EVENT_LOCATE, message->sixteenths, when);
		break;
	}
}

/* Takes a transport or position message that ym3802_song_foresee() has seen. */
void ym3802_song_move(struct ym3802 *chip, const struct ym3802_message *message,
		      struct ym3802_moment when)
{
	struct ym3802_song *song = &chip->time->song;
	u8 status = message->status;

	if (status == MIDI_CMD_COMMON_START || status == MIDI_CMD_COMMON_SONG_POS) {
		*song = (struct ym3802_song) { .clock = message->next_clock };
	} else if (status == MIDI_CMD_COMMON_STOP && song->on_clock) {
		/* As in the chip, Stop uses up the clock, so Continue begins on the next. */
		song->phase = U8_MAX;
		ym3802_playback_report(chip, when);
	}
	if (!song->running || !song->on_clock)
		chip->time->timers.reported_tick = ym3802_song_tick(chip);
	song->running = message->running;

	if (midi_is_transport(status))
		tell_sync_device(chip, status);
	ym3802_song_announce(chip, message, when);
}
