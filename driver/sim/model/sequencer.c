// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MIDI clock interpolator, and the recording and playback counters.
 *
 * Each MIDI clock is worth exactly "rate" counts. The first comes with the
 * clock, and the others are spaced by the length of the clock before.
 */

#include "blocks.h"

#define UNIT_TCLK	16
#define RECORDING_RANGE	256

static void check_playback(struct mcs_chip *chip)
{
	if (chip->state.sequencer.playback <= 0 && !chip->config.no_counters)
		mcs_irq_raise(chip, MCS_IRQ_PLAYBACK);
}

bool mcs_playback_holds_irq(const struct mcs_chip *chip)
{
	return chip->state.sequencer.playback <= 0 && !chip->config.reading.playback_irq_clears;
}

static void count_recording(struct mcs_chip *chip, u8 counts)
{
	struct mcs_sequencer *seq = &chip->state.sequencer;

	if (seq->recording_motion != MCS_COUNTING)
		return;
	if (seq->loses_a_count && counts) {
		seq->loses_a_count = false;
		counts--;
	}
	if (seq->recording + counts >= RECORDING_RANGE)
		mcs_irq_raise(chip, MCS_IRQ_RECORDING);
	seq->recording += counts;
}

static void count_playback(struct mcs_chip *chip, u8 counts)
{
	struct mcs_sequencer *seq = &chip->state.sequencer;

	if (seq->playback_motion != MCS_COUNTING || !counts)
		return;
	seq->playback = (s16)(seq->playback - counts);
	check_playback(chip);
}

static void pay_counts(struct mcs_chip *chip, u8 counts)
{
	count_recording(chip, counts);
	count_playback(chip, counts);
	chip->state.sequencer.owed -= counts;
}

void mcs_count_event(struct mcs_chip *chip)
{
	struct mcs_sequencer *seq = &chip->state.sequencer;

	pay_counts(chip, 1);
	seq->next_count += seq->spacing;
	if (seq->owed &&
	    (seq->recording_motion == MCS_COUNTING || seq->playback_motion == MCS_COUNTING))
		mcs_schedule(chip, MCS_EVENT_COUNT, &chip->clk, seq->next_count);
}

void mcs_sequencer_clock(struct mcs_chip *chip)
{
	struct mcs_sequencer *seq = &chip->state.sequencer;
	u8 rate = mcs_reg(chip, MCS_SCR) & MCS_SCR_RATE;
	u64 now = mcs_ticks(chip, &chip->clk);
	u64 units;

	if (chip->config.no_counters)
		return;
	mcs_cancel(chip, MCS_EVENT_COUNT);
	pay_counts(chip, seq->owed);
	if (seq->recording_motion == MCS_ARMED)
		seq->recording_motion = MCS_COUNTING;
	if (seq->playback_motion == MCS_ARMED)
		seq->playback_motion = MCS_COUNTING;

	if (rate) {
		/* The interval was measured under the rate that held when it began. */
		units = div_u64(now - seq->last_clock, UNIT_TCLK * (seq->rate ? seq->rate : rate));
		seq->spacing = (units ? units : 1) * UNIT_TCLK;
		seq->next_count = now;
		seq->owed = rate;
		mcs_count_event(chip);
	}
	seq->rate = rate;
	seq->last_clock = now;
}

static enum mcs_motion motion_after(enum mcs_motion motion, enum mcs_transport transport)
{
	if (transport == MCS_STOP)
		return MCS_STOPPED;
	return transport == MCS_CONTINUE && motion == MCS_COUNTING ? MCS_COUNTING : MCS_ARMED;
}

void mcs_recording_transport(struct mcs_chip *chip, enum mcs_transport transport)
{
	struct mcs_sequencer *seq = &chip->state.sequencer;

	if (transport == MCS_STOP)
		count_recording(chip, seq->owed);
	if (transport == MCS_START) {
		seq->recording = 0;
		seq->loses_a_count = chip->config.reading.first_count_is_lost;
	}
	seq->recording_motion = motion_after(seq->recording_motion, transport);
}

void mcs_playback_transport(struct mcs_chip *chip, enum mcs_transport transport)
{
	struct mcs_sequencer *seq = &chip->state.sequencer;

	if (transport == MCS_STOP)
		count_playback(chip, seq->owed);
	if (transport == MCS_START) {
		seq->playback = 0;
		check_playback(chip);
	}
	seq->playback_motion = motion_after(seq->playback_motion, transport);
}

void mcs_sequencer_control(struct mcs_chip *chip, u8 value)
{
	struct mcs_sequencer *seq = &chip->state.sequencer;
	u16 addend = (mcs_reg(chip, MCS_SPRH) & 0x7f) << 8 | mcs_reg(chip, MCS_SPRL);

	if (!(value & MCS_SCR_RATE))
		mcs_violate(chip, MCS_INHIBITED_VALUE, MCS_SCR, value);
	if (value & MCS_SCR_CLEAR)
		seq->playback = 0;
	if (value & MCS_SCR_ADD)
		seq->playback = (s16)(seq->playback + addend);
	if (value & (MCS_SCR_CLEAR | MCS_SCR_ADD))
		check_playback(chip);
}

void mcs_sequencer_reset(struct mcs_chip *chip)
{
	chip->state.sequencer.last_clock = mcs_ticks(chip, &chip->clk);
	if (mcs_playback_holds_irq(chip))
		check_playback(chip);
}

/* The time of the first count that raises an enabled interrupt */
u64 mcs_sequencer_deadline(const struct mcs_chip *chip)
{
	const struct mcs_sequencer *seq = &chip->state.sequencer;
	u8 enabled = mcs_reg(chip, MCS_IER);
	u64 counts = MCS_NEVER;

	if ((enabled & MCS_IRQ_RECORDING) && seq->recording_motion == MCS_COUNTING)
		counts = RECORDING_RANGE - seq->recording;
	if ((enabled & MCS_IRQ_PLAYBACK) && seq->playback_motion == MCS_COUNTING)
		counts = mcs_earlier(counts, seq->playback > 0 ? seq->playback : 1);
	if (counts > seq->owed)
		return MCS_NEVER;
	return mcs_clock_time(&chip->clk, seq->next_count + (counts - 1) * seq->spacing);
}
