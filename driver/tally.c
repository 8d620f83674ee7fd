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
	tally->wrapped |= value < last;
	tally->count += (u8)(value - last);
	count_clocks(chip);
}

/* A carry that no reading has shown means that a whole round went by unseen. */
void ym3802_tally_carry_interrupt(struct ym3802 *chip)
{
	struct ym3802_tally *tally = &chip->tally;

	ym3802_tally_sample(chip);
	if (tally->rate && !tally->wrapped) {
		tally->count += RANGE;
		count_clocks(chip);
	}
	tally->wrapped = false;
}

/* The ticks since the song's last clock, as of the last sample */
u8 ym3802_tally_phase(const struct ym3802 *chip)
{
	const struct ym3802_tally *tally = &chip->tally;

	if (!tally->rate || !tally->count || tally->lead < 0)
		return 0;
	return tally->rate - 1 - (tally->lead ? 0 : tally->clock_end - tally->count);
}

/* The rate changes only while the song is stopped, so the count can start afresh. */
void ym3802_tally_configure(struct ym3802 *chip)
{
	u8 rate = ym3802_ticks_per_clock(chip);

	if (!ym3802_can(chip, YM3802_CAP_COUNTERS) || rate == chip->tally.rate)
		return;
	ym3802_clock_catch_up(chip);
	ym3802_write(chip, YM_INTERPOLATOR, rate);
	ym3802_distribute(chip, YM_TO_RECORDING | YM_TO_PLAYBACK, MIDI_CMD_COMMON_START);
	ym3802_write(chip, YM_IRQ_CLEAR, YM_IRQ_CARRY);
	chip->tally = (struct ym3802_tally) { .rate = rate };
}
