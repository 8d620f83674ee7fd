// SPDX-License-Identifier: GPL-2.0-only
/*
 * The recording counter, extended to 64 bits. It cannot be loaded, so it runs
 * freely: it tells how many clocks have passed, and how far into the last one
 * the interpolator is. position.c makes a position of that.
 */

#include <sound/asoundef.h>

#include "chip/chip.h"
#include "core/core.h"
#include "output/output.h"
#include "time/time.h"

#define RANGE	256

static void count_clocks(struct ym3802 *chip)
{
	struct ym3802_recording *counter = &chip->time->recording;

	/* Each clock brings its first count with it. */
	while (counter->count > counter->clock_end) {
		counter->clock_end += counter->rate;
		counter->lead++;
		ym3802_tx_note_realtime(chip);
	}
}

/* For whoever knows that a clock has come. Some counters do not show the first after Start. */
void ym3802_recording_note_clock(struct ym3802 *chip)
{
	struct ym3802_recording *counter = &chip->time->recording;

	counter->count += counter->loses_a_count;
	counter->loses_a_count = false;
	count_clocks(chip);
}

/* The difference from the last reading cannot race with the carry interrupt. */
void ym3802_recording_sample(struct ym3802 *chip)
{
	struct ym3802_recording *counter = &chip->time->recording;
	u8 last = counter->reading, value;

	if (!counter->rate || chip->state != YM3802_ONLINE)
		return;
	value = ym3802_read(chip, YM_RECORDING);
	/* A leap is a late host or a failing chip, and would move the song for good. */
	if ((u8)(value - last) > counter->rate) {
		if (!ym3802_verify(chip))
			return;
		value = ym3802_read(chip, YM_RECORDING);
	}
	counter->sampled_at = chip->now;
	counter->wrapped |= value < last;
	counter->reading = value;
	counter->count += (u8)(value - last);
	if (value != last)
		ym3802_recording_note_clock(chip);
}

static void add_round(struct ym3802 *chip)
{
	chip->time->recording.count += RANGE;
	count_clocks(chip);
}

/* Only the master knows how many clocks there were in a gap of several rounds. */
static void mend_long_gap(struct ym3802 *chip)
{
	struct ym3802_recording *counter = &chip->time->recording;

	if (!ym3802_is_master(chip) || chip->time->master.stopped) {
		counter->adrift = true;
		chip->reconfigure = true;
		return;
	}
	while (((s64)ym3802_master_count(chip) - counter->lead) * counter->rate > RANGE / 2)
		add_round(chip);
}

/* A carry that no reading has shown means that a whole round went by unseen. */
void ym3802_recording_carry_interrupt(struct ym3802 *chip, struct ym3802_moment when)
{
	struct ym3802_recording *counter = &chip->time->recording;
	u64 gap_ns = ktime_sub(chip->now, counter->sampled_at);
	u64 interval_ns = chip->time->clock.passed.interval_ns;

	ym3802_recording_sample(chip);
	if (!counter->rate)
		return;
	if (!counter->wrapped)
		add_round(chip);
	counter->wrapped = false;
	if (interval_ns && gap_ns * counter->rate > interval_ns * RANGE)
		mend_long_gap(chip);
}

/* The ticks since the song's last clock, as of the last sample */
u8 ym3802_recording_phase(const struct ym3802 *chip)
{
	const struct ym3802_recording *counter = &chip->time->recording;

	if (!counter->rate || !counter->count || counter->lead < 0)
		return 0;
	return counter->rate - 1 - (counter->lead ? 0 : counter->clock_end - counter->count);
}

bool ym3802_recording_needs_restart(const struct ym3802 *chip)
{
	const struct ym3802_recording *counter = &chip->time->recording;

	return ym3802_can(chip, YM3802_CAP_COUNTERS) &&
	       (ym3802_ticks_per_clock(chip) != counter->rate || counter->adrift);
}

/* After Start, the count begins afresh with the next clock. */
void ym3802_recording_restart(struct ym3802 *chip)
{
	u8 rate = ym3802_ticks_per_clock(chip);

	ym3802_write(chip, YM_INTERPOLATOR, rate);
	ym3802_write(chip, YM_IRQ_CLEAR, YM_IRQ_CLOCK);
	ym3802_distribute(chip, YM_TO_RECORDING | YM_TO_PLAYBACK, MIDI_CMD_COMMON_START);
	ym3802_clear_counter_interrupt(chip, YM_IRQ_CARRY);
	chip->time->recording = (struct ym3802_recording) {
		.rate = rate,
		.sampled_at = chip->now,
		.loses_a_count = chip->info.traits & YM3802_TRAIT_FIRST_COUNT_LOST,
	};
}
