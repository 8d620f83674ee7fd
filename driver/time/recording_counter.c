// SPDX-License-Identifier: GPL-2.0-only
/*
 * The recording counter, extended to 64 bits. It cannot be loaded, so it runs
 * freely: it tells how many clocks have passed, and how far into the last one
 * the interpolator is. song.c makes a position of that.
 */

#include "ym3802.h"

#define RANGE	256

static void count_clocks(struct ym3802 *chip)
{
	struct ym3802_tally *tally = &chip->tally;

	/* Each clock brings its first count with it. */
	while (tally->count > tally->clock_end) {
		tally->clock_end += tally->rate;
		tally->lead++;
		ym3802_tx_note_realtime(chip);
	}
}

/* The difference from the last reading cannot race with the carry interrupt. */
void ym3802_tally_sample(struct ym3802 *chip)
{
	struct ym3802_tally *tally = &chip->tally;
	u8 last = tally->count, value;

	if (!tally->rate || chip->state != YM3802_ONLINE)
		return;
	value = ym3802_read(chip, YM_RECORDING);
	/* A leap is a late host or a failing chip, and would move the song for good. */
	if ((u8)(value - last) > tally->rate) {
		if (!ym3802_verify(chip))
			return;
		value = ym3802_read(chip, YM_RECORDING);
	}
	tally->sampled_at = chip->now;
	tally->wrapped |= value < last;
	tally->count += (u8)(value - last);
	count_clocks(chip);
}

static void add_round(struct ym3802 *chip)
{
	chip->tally.count += RANGE;
	count_clocks(chip);
}

/* Only the master knows how many clocks there were in a gap of several rounds. */
static void mend_long_gap(struct ym3802 *chip)
{
	struct ym3802_tally *tally = &chip->tally;

	if (!ym3802_is_master(chip) || chip->master.stopped) {
		tally->adrift = true;
		chip->reconfigure = true;
		return;
	}
	while (((s64)ym3802_master_count(chip) - tally->lead) * tally->rate > RANGE / 2)
		add_round(chip);
}

/* A carry that no reading has shown means that a whole round went by unseen. */
void ym3802_tally_carry_interrupt(struct ym3802 *chip, struct ym3802_moment when)
{
	struct ym3802_tally *tally = &chip->tally;
	u64 gap_ns = ktime_sub(chip->now, tally->sampled_at);
	u64 interval_ns = chip->clock.passed.interval_ns;

	ym3802_tally_sample(chip);
	if (!tally->rate)
		return;
	if (!tally->wrapped)
		add_round(chip);
	tally->wrapped = false;
	if (interval_ns && gap_ns * tally->rate > interval_ns * RANGE)
		mend_long_gap(chip);
}

/* The ticks since the song's last clock, as of the last sample */
u8 ym3802_tally_phase(const struct ym3802 *chip)
{
	const struct ym3802_tally *tally = &chip->tally;

	if (!tally->rate || !tally->count || tally->lead < 0)
		return 0;
	return tally->rate - 1 - (tally->lead ? 0 : tally->clock_end - tally->count);
}

/* After Start, the count begins afresh with the next clock. */
void ym3802_tally_configure(struct ym3802 *chip)
{
	u8 rate = ym3802_ticks_per_clock(chip);

	if (!ym3802_can(chip, YM3802_CAP_COUNTERS) ||
	    (rate == chip->tally.rate && !chip->tally.adrift))
		return;
	ym3802_clock_catch_up(chip);
	ym3802_write(chip, YM_INTERPOLATOR, rate);
	ym3802_distribute(chip, YM_TO_RECORDING | YM_TO_PLAYBACK, MIDI_CMD_COMMON_START);
	ym3802_clear_counter_interrupt(chip, YM_IRQ_CARRY);
	chip->tally = (struct ym3802_tally) { .rate = rate, .sampled_at = chip->now };
}
