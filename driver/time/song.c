// SPDX-License-Identifier: GPL-2.0-only
/* The song position and the transport's state, and telling programs how they move. */

#include <linux/math64.h>

#include "ym3802.h"

u64 ym3802_song_next_clock(const struct ym3802 *chip)
{
	return chip->song.clock + chip->song.on_clock;
}

u64 ym3802_song_tick(const struct ym3802 *chip)
{
	u8 ticks = ym3802_ticks_per_clock(chip);

	return chip->song.clock * ticks + min_t(u8, chip->song.phase, ticks - 1);
}

/* Takes the position within the clock from the counter's last sample. */
void ym3802_song_refresh(struct ym3802 *chip)
{
	struct ym3802_song *song = &chip->song;

	if (song->running && song->on_clock)
		song->phase = max(song->phase, ym3802_tally_phase(chip));
}

bool ym3802_song_clicks_at(const struct ym3802 *chip, u64 clock)
{
	u32 remainder;

	div_u64_rem(clock, chip->settings[YM3802_CLICK_DIVISION], &remainder);
	return !remainder;
}

static void tell_sync_device(struct ym3802 *chip, u8 status)
{
	if (!ym3802_port_deliver(&chip->sync.in, status))
		chip->counters[YM3802_COUNT_SYNC_DROPPED]++;
}

void ym3802_song_clock(struct ym3802 *chip, struct ym3802_moment when)
{
	struct ym3802_song *song = &chip->song;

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
	message->running = chip->song.running;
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
	struct ym3802_song *song = &chip->song;
	u8 status = message->status;

	if (status == MIDI_CMD_COMMON_START || status == MIDI_CMD_COMMON_SONG_POS) {
		*song = (struct ym3802_song) { .clock = message->next_clock };
	} else if (status == MIDI_CMD_COMMON_STOP && song->on_clock) {
		/* As in the chip, Stop uses up the clock, so Continue begins on the next. */
		song->phase = U8_MAX;
		ym3802_playback_report(chip, when);
	}
	if (!song->running || !song->on_clock)
		chip->timers.reported_tick = ym3802_song_tick(chip);
	song->running = message->running;

	if (midi_is_transport(status))
		tell_sync_device(chip, status);
	ym3802_song_announce(chip, message, when);
}
