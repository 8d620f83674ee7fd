// SPDX-License-Identifier: GPL-2.0-only
/*
 * The playback counter and its users: alarms, and the ALSA timer that ticks
 * with the song. Each clock brings an interrupt anyway, so the counter is armed
 * only for a tick that lies before the next one.
 */

#include <sound/timer.h>

#include "chip/chip.h"
#include "core/core.h"
#include "time/time.h"

/* Faster ticks, as from a flood of clocks, are reported in batches. */
#define SHORTEST_TICK_NS	(250 * NSEC_PER_USEC)

/* Tells the users about the position that the song has reached. */
void ym3802_playback_report(struct ym3802 *chip, struct ym3802_moment when)
{
	struct ym3802_timers *timers = &chip->time->timers;
	u64 tick = ym3802_song_tick(chip);
	struct ym3802_client *client;
	struct ym3802_event event;

	if (!chip->time->song.running || !chip->time->song.on_clock)
		return;
	if (tick > timers->reported_tick && READ_ONCE(timers->ticks_started))
		snd_timer_interrupt(timers->ticks, tick - timers->reported_tick);
	timers->reported_tick = tick;

	list_for_each_entry(client, &chip->core->clients, link) {
		if (!client->has_alarm || client->alarm.tick > tick)
			continue;
		client->has_alarm = false;
		event = ym3802_event_here(chip, YM3802_EVENT_ALARM, client->alarm.cookie, when);
		ym3802_post_to(client, &event);
	}
}

/* The interrupt cannot be cleared on every chip, so it is masked until it is armed again. */
void ym3802_playback_interrupt(struct ym3802 *chip, struct ym3802_moment when)
{
	chip->time->timers.playback_armed = false;
	ym3802_recording_sample(chip);
	ym3802_song_take_phase(chip);
	ym3802_playback_report(chip, when);
}

static u64 next_wanted_tick(const struct ym3802 *chip)
{
	const struct ym3802_timers *timers = &chip->time->timers;
	u64 tick = READ_ONCE(timers->ticks_started) ? timers->reported_tick + 1 : U64_MAX;
	const struct ym3802_client *client;

	list_for_each_entry(client, &chip->core->clients, link) {
		if (client->has_alarm)
			tick = min(tick, client->alarm.tick);
	}
	return tick;
}

/* The counter cannot be read, so the recording counter shows if a tick came meanwhile. */
static bool arm(struct ym3802 *chip, u64 count)
{
	u64 before;

	ym3802_recording_sample(chip);
	before = chip->time->recording.count;
	if (count <= before)
		return false;
	ym3802_write(chip, YM_PLAYBACK_LOW, count - before);
	ym3802_write(chip, YM_PLAYBACK_HIGH, 0);
	ym3802_strobe(chip, YM_INTERPOLATOR, YM_PLAYBACK_CLEAR | YM_PLAYBACK_ADD);
	ym3802_clear_counter_interrupt(chip, YM_IRQ_PLAYBACK);
	ym3802_recording_sample(chip);
	return chip->time->recording.count == before;
}

void ym3802_playback_update(struct ym3802 *chip)
{
	struct ym3802_timers *timers = &chip->time->timers;
	const struct ym3802_recording *counter = &chip->time->recording;
	bool was_armed = timers->playback_armed;
	u32 interval_ns = ym3802_clock_interval(chip);
	u64 wanted, last, count;

	timers->playback_armed = false;
	if (!chip->time->song.running || !chip->time->song.on_clock)
		return;
	wanted = next_wanted_tick(chip);
	if (wanted <= ym3802_song_tick(chip)) {
		ym3802_playback_report(chip, ym3802_now(chip));
		wanted = next_wanted_tick(chip);
	}

	last = (chip->time->song.clock + 1) * counter->rate - 1;
	if (!counter->count || counter->lead || wanted > last ||
	    (interval_ns && interval_ns < SHORTEST_TICK_NS * counter->rate))
		return;
	count = counter->clock_end - (last - wanted);
	timers->playback_armed = (was_armed && count == timers->playback_count) || arm(chip, count);
	timers->playback_count = count;
	if (!timers->playback_armed) {
		ym3802_song_take_phase(chip);
		chip->core->wakeup.again = true;
	}
}
