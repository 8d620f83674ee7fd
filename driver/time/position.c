// SPDX-License-Identifier: GPL-2.0-only
/* The song position at this moment, and events that carry it. */

#include <linux/math64.h>

#include "core/core.h"
#include "time/time.h"

u64 ym3802_song_next_clock(const struct ym3802 *chip)
{
	return chip->time->song.clock + chip->time->song.on_clock;
}

u64 ym3802_song_tick(const struct ym3802 *chip)
{
	u8 ticks = ym3802_ticks_per_clock(chip);

	return chip->time->song.clock * ticks + min_t(u8, chip->time->song.phase, ticks - 1);
}

/* Takes the position within the clock from the counter's last sample. */
void ym3802_song_take_phase(struct ym3802 *chip)
{
	struct ym3802_song *song = &chip->time->song;

	if (song->running && song->on_clock)
		song->phase = max(song->phase, ym3802_recording_phase(chip));
}

bool ym3802_song_clicks_at(const struct ym3802 *chip, u64 clock)
{
	u32 remainder;

	div_u64_rem(clock, chip->settings[YM3802_CLICK_DIVISION], &remainder);
	return !remainder;
}

u32 ym3802_clock_interval(const struct ym3802 *chip)
{
	const struct ym3802_beat *beat = &chip->time->clock.passed;

	return chip->now - beat->last_at < YM3802_LONGEST_CLOCK_NS ? beat->interval_ns : 0;
}

struct ym3802_event ym3802_event_here(const struct ym3802 *chip, enum ym3802_event_type type,
				      u32 value, struct ym3802_moment when)
{
	return (struct ym3802_event) {
		.time_ns = when.time,
		.tick = ym3802_song_tick(chip),
		.clock = chip->time->song.clock,
		.type = type,
		.flags = when.flags | (chip->time->song.running ? YM3802_EVENT_IS_RUNNING : 0),
		.value = value,
	};
}

void ym3802_emit(struct ym3802 *chip, enum ym3802_event_type type, u32 value,
		 struct ym3802_moment when)
{
	struct ym3802_event event;

	if (!(chip->core->subscribed & YM3802_EVENT_BIT(type)))
		return;
	/* A clock and its click have that clock's own tick. */
	if (type != YM3802_EVENT_CLOCK && type != YM3802_EVENT_CLICK)
		ym3802_song_take_phase(chip);
	event = ym3802_event_here(chip, type, value, when);
	ym3802_post(chip, &event);
}
