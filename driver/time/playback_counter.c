// SPDX-License-Identifier: GPL-2.0-only
/*
 * The playback counter and its users: alarms, and the ALSA timer that ticks
 * with the song. Each clock brings an interrupt anyway, so the counter is armed
 * only for a tick that lies before the next one.
 */

#include <sound/timer.h>

#include "ym3802.h"

/* Faster ticks, as from a flood of clocks, are reported in batches. */
#define SHORTEST_TICK_NS	(250 * NSEC_PER_USEC)

/* Tells the users about the position that the song has reached. */
void ym3802_playback_report(struct ym3802 *chip, struct ym3802_moment when)
{
	struct ym3802_timers *timers = &chip->timers;
	u64 tick = ym3802_song_tick(chip);
	struct ym3802_client *client;

	if (!chip->song.running || !chip->song.on_clock)
		return;
	if (tick > timers->reported_tick && READ_ONCE(timers->ticks_started))
		snd_timer_interrupt(timers->ticks, tick - timers->reported_tick);
	timers->reported_tick = tick;

	list_for_each_entry(client, &chip->clients, link) {
		if (!client->has_alarm || client->alarm.tick > tick)
			continue;
		client->has_alarm = false;
		ym3802_emit_to(chip, client, YM3802_EVENT_ALARM, client->alarm.cookie, when);
	}
}

/* The interrupt cannot be cleared on every chip, so it is masked until it is armed again. */
void ym3802_playback_interrupt(struct ym3802 *chip, struct ym3802_moment when)
{
	chip->timers.playback_armed = false;
	ym3802_tally_sample(chip);
	ym3802_song_refresh(chip);
	ym3802_playback_report(chip, when);
}

static u64 next_wanted_tick(const struct ym3802 *chip)
{
	const struct ym3802_timers *timers = &chip->timers;
	u64 tick = READ_ONCE(timers->ticks_started) ? timers->reported_tick + 1 : U64_MAX;
	const struct ym3802_client *client;

	list_for_each_entry(client, &chip->clients, link) {
		if (client->has_alarm)
			tick = min(tick, client->alarm.tick);
	}
	return tick;
}

/* The counter cannot be read, so the recording counter shows if a tick came meanwhile. */
static bool arm(struct ym3802 *chip, u64 count)
{
	u64 before;

	ym3802_tally_sample(chip);
	before = chip->tally.count;
	if (count <= before)
		return false;
	ym3802_write(chip, YM_PLAYBACK_LOW, count - before);
	ym3802_write(chip, YM_PLAYBACK_HIGH, 0);
	ym3802_strobe(chip, YM_INTERPOLATOR, YM_PLAYBACK_CLEAR | YM_PLAYBACK_ADD);
	ym3802_clear_counter_interrupt(chip, YM_IRQ_PLAYBACK);
	ym3802_tally_sample(chip);
	return chip->tally.count == before;
}

void ym3802_playback_update(struct ym3802 *chip)
{
	struct ym3802_timers *timers = &chip->timers;
	const struct ym3802_tally *tally = &chip->tally;
	bool was_armed = timers->playback_armed;
	u32 interval_ns = ym3802_clock_interval(chip);
	u64 wanted, last, count;

	timers->playback_armed = false;
	if (!chip->song.running || !chip->song.on_clock)
		return;
	wanted = next_wanted_tick(chip);
	if (wanted <= ym3802_song_tick(chip)) {
		ym3802_playback_report(chip, ym3802_now(chip));
		wanted = next_wanted_tick(chip);
	}

	last = (chip->song.clock + 1) * tally->rate - 1;
	if (!tally->count || tally->lead || wanted > last ||
	    (interval_ns && interval_ns < SHORTEST_TICK_NS * tally->rate))
		return;
	count = tally->clock_end - (last - wanted);
	timers->playback_armed = (was_armed && count == timers->playback_count) || arm(chip, count);
	timers->playback_count = count;
	if (!timers->playback_armed) {
		ym3802_song_refresh(chip);
		chip->service.again = true;
	}
}

/* A queue counts time, so a tick claims the length that it has in a queue of nominal tempo. */
static unsigned long ticks_resolution(struct snd_timer *timer)
{
	const struct ym3802 *chip = snd_timer_chip(timer);

	return YM3802_NOMINAL_TEMPO_US * NSEC_PER_USEC /
	       READ_ONCE(chip->settings[YM3802_TICKS_PER_QUARTER]);
}

static int ticks_use(struct snd_timer *timer, bool open)
{
	struct ym3802 *chip = snd_timer_chip(timer);

	ym3802_lock(chip);
	chip->timers.ticks_open = open;
	ym3802_unlock(chip);
	return 0;
}

static int ticks_open(struct snd_timer *timer)
{
	return ticks_use(timer, true);
}

static int ticks_close(struct snd_timer *timer)
{
	return ticks_use(timer, false);
}

static int ticks_run(struct snd_timer *timer, bool started)
{
	struct ym3802 *chip = snd_timer_chip(timer);

	WRITE_ONCE(chip->timers.ticks_started, started);
	ym3802_kick(chip);
	return 0;
}

static int ticks_start(struct snd_timer *timer)
{
	return ticks_run(timer, true);
}

static int ticks_stop(struct snd_timer *timer)
{
	return ticks_run(timer, false);
}

int ym3802_playback_create(struct ym3802 *chip)
{
	static const struct snd_timer_hardware hardware = {
		.flags = SNDRV_TIMER_HW_AUTO,
		.ticks = 1,
		.open = ticks_open,
		.close = ticks_close,
		.c_resolution = ticks_resolution,
		.start = ticks_start,
		.stop = ticks_stop,
	};

	if (!ym3802_can(chip, YM3802_CAP_COUNTERS))
		return 0;
	return ym3802_alsa_timer_create(chip, YM3802_TIMER_CLOCK, "MIDI clock", &hardware,
					&chip->timers.ticks);
}
