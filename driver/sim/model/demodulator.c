// SPDX-License-Identifier: GPL-2.0-only
/*
 * The FSK demodulator, its polarity detector, and the SYNC detector behind it.
 *
 * The chip samples RxF 16 times a cell. The model visits only the samples at
 * which something can happen, and none once the carrier has gone.
 */

#include "blocks.h"

/* Samples from the one that sees a bit's first edge, which the chip counts as 1 */
#define DECISION	12
#define TIMEOUT		20

/*
 * Where a mark turns into a space, a short half wave lies between a short and a
 * long one. The detector looks at six of the last twelve samples for that.
 */
#define HISTORY_LENGTH	12
#define TAPS_SHORT	(BIT(7) | BIT(6))
#define TAPS_AROUND	(BIT(11) | BIT(5) | BIT(4) | BIT(0))
#define BOUNDARY_AGE	5

static bool running(const struct mcs_chip *chip)
{
	return (mcs_reg(chip, MCS_FCR) & MCS_FCR_DEMODULATE) && !chip->config.no_fsk;
}

static bool feeds_receiver(const struct mcs_chip *chip)
{
	return mcs_reg(chip, MCS_RRR) & MCS_RATE_FSK;
}

static u32 sample_ticks(const struct mcs_chip *chip)
{
	return (feeds_receiver(chip) ? chip->state.rx.format.divider : MCS_SYNC_CELL) /
	       MCS_SAMPLES_PER_BIT;
}

static u64 sample_at(const struct mcs_chip *chip, u64 time)
{
	return div_u64(mcs_clock_count(&chip->clkf, time), sample_ticks(chip));
}

static u64 time_of(const struct mcs_chip *chip, u64 sample)
{
	return mcs_clock_time(&chip->clkf, sample * sample_ticks(chip));
}

static bool inverted(const struct mcs_chip *chip)
{
	u8 fcr = mcs_reg(chip, MCS_FCR);

	if (fcr & MCS_FCR_MANUAL)
		return fcr & MCS_FCR_NEGATIVE;
	return chip->state.demodulator.flags & MCS_FSR_NEGATIVE;
}

static bool edge_waits(const struct mcs_chip *chip)
{
	return chip->rxf != (chip->state.demodulator.history & 1);
}

/* With no carrier, further made-up bits change nothing once these have settled. */
static bool asleep(const struct mcs_chip *chip)
{
	const struct mcs_demodulator *demod = &chip->state.demodulator;

	if (demod->waits)
		return true;
	return demod->carrier_lost && !demod->space && !chip->state.rx.tape_spaces &&
	       (demod->flags & (MCS_FSR_SLOW | MCS_FSR_MARK)) == MCS_FSR_SLOW &&
	       !(feeds_receiver(chip) && chip->state.rx.sampler.busy);
}

static void schedule_sample(struct mcs_chip *chip)
{
	const struct mcs_demodulator *demod = &chip->state.demodulator;
	u16 edges = demod->history ^ (demod->history >> 1);
	u64 next = MCS_NEVER;
	int age;

	if (!asleep(chip))
		next = demod->bit_start + (demod->decided ? TIMEOUT : DECISION);
	for (age = 0; age < BOUNDARY_AGE; age++) {
		if (edges & BIT(age))
			next = mcs_earlier(next, demod->sample + BOUNDARY_AGE - age);
	}
	if (edge_waits(chip))
		next = demod->sample + 1;

	if (next == MCS_NEVER)
		mcs_cancel(chip, MCS_EVENT_DEMODULATOR);
	else
		mcs_schedule(chip, MCS_EVENT_DEMODULATOR, &chip->clkf, next * sample_ticks(chip));
}

/* Passes over the samples up to @sample, at which the input did not change. */
static void skip_to(struct mcs_chip *chip, u64 sample)
{
	struct mcs_demodulator *demod = &chip->state.demodulator;
	u32 count = mcs_earlier(sample - demod->sample, HISTORY_LENGTH);

	demod->history = demod->history << count | (demod->history & 1 ? BIT(count) - 1 : 0);
	demod->sample = sample;
	if (asleep(chip)) {
		demod->bit_start = mcs_next_in_series(demod->bit_start, TIMEOUT, sample) - TIMEOUT;
		demod->decided = sample >= demod->bit_start + DECISION;
	}
}

static void begin_bit(struct mcs_demodulator *demod, u64 sample, bool carrier_lost)
{
	demod->bit_start = sample;
	demod->inner_edges = 0;
	demod->decided = false;
	demod->waits = false;
	demod->carrier_lost = carrier_lost;
}

/* A made-up bit reads as a space in FSR but goes on as a mark: hence the false clock. */
static void decide_bit(struct mcs_chip *chip)
{
	struct mcs_demodulator *demod = &chip->state.demodulator;
	bool mark = demod->inner_edges || demod->carrier_lost;
	bool rises = mark && demod->space;

	demod->decided = true;
	demod->space = !mark;
	demod->flags &= ~MCS_FSR_MARK;
	if (demod->inner_edges)
		demod->flags |= MCS_FSR_MARK;

	if (feeds_receiver(chip))
		mcs_rx_tape_bit(chip, mark);
	else if (rises)
		mcs_source_clock(chip, MCS_SOURCE_TAPE);
}

static void leading_edge(struct mcs_demodulator *demod)
{
	if (demod->decided || demod->carrier_lost || demod->waits)
		begin_bit(demod, demod->sample, false);
	else if (++demod->inner_edges > 1)
		demod->flags |= MCS_FSR_FAST;
}

static void detect_polarity(struct mcs_chip *chip)
{
	struct mcs_demodulator *demod = &chip->state.demodulator;
	u16 taps = demod->history & (TAPS_SHORT | TAPS_AROUND);

	if (taps != TAPS_SHORT && taps != TAPS_AROUND)
		return;
	demod->flags &= ~MCS_FSR_NEGATIVE;
	demod->flags |= MCS_FSR_DETECTED | (taps == TAPS_SHORT ? MCS_FSR_NEGATIVE : 0);
	if (!(mcs_reg(chip, MCS_FCR) & MCS_FCR_MANUAL))
		begin_bit(demod, demod->sample - BOUNDARY_AGE, false);
}

void mcs_demodulator_event(struct mcs_chip *chip)
{
	struct mcs_demodulator *demod = &chip->state.demodulator;
	bool edge = edge_waits(chip);

	skip_to(chip, sample_at(chip, chip->now) - 1);
	demod->history = demod->history << 1 | chip->rxf;
	demod->sample++;

	if (demod->sample == demod->bit_start + DECISION && !demod->decided && !demod->waits)
		decide_bit(chip);
	if (demod->sample == demod->bit_start + TIMEOUT && !demod->waits) {
		demod->flags |= MCS_FSR_SLOW;
		begin_bit(demod, demod->sample, true);
	}
	if (edge && chip->rxf != inverted(chip))
		leading_edge(demod);
	detect_polarity(chip);
	schedule_sample(chip);
}

void mcs_set_rxf(struct mcs_chip *chip, u64 now, bool level)
{
	mcs_run(chip, now);
	chip->rxf = level;
	if (!running(chip))
		return;
	skip_to(chip, sample_at(chip, now));
	schedule_sample(chip);
}

/* The output starts as a mark, so switching on makes no clock by itself. */
void mcs_demodulator_restart(struct mcs_chip *chip)
{
	struct mcs_demodulator *demod = &chip->state.demodulator;
	u64 sample = sample_at(chip, chip->now);

	*demod = (struct mcs_demodulator) {
		.sample = sample,
		.bit_start = sample,
		.history = chip->rxf ? 0xffff : 0,
		.flags = demod->flags & ~MCS_FSR_MARK,
		.decided = true,
		.waits = chip->config.reading.demodulator_waits,
	};
	if (running(chip))
		schedule_sample(chip);
	else
		mcs_cancel(chip, MCS_EVENT_DEMODULATOR);
}

void mcs_demodulator_control(struct mcs_chip *chip, u8 old_fcr)
{
	struct mcs_demodulator *demod = &chip->state.demodulator;
	u8 fcr = mcs_reg(chip, MCS_FCR);

	if ((fcr ^ old_fcr) & MCS_FCR_DEMODULATE)
		mcs_demodulator_restart(chip);
	if (running(chip))
		skip_to(chip, sample_at(chip, chip->now));
	if (fcr & MCS_FCR_CARRIER_CLEAR)
		demod->flags &= ~(MCS_FSR_SLOW | MCS_FSR_FAST);
	if (fcr & MCS_FCR_DETECTED_CLEAR)
		demod->flags &= ~MCS_FSR_DETECTED;
	if (running(chip))
		schedule_sample(chip);
}

u8 mcs_demodulator_status(const struct mcs_chip *chip)
{
	if (chip->config.no_fsk)
		return 0;
	return chip->state.demodulator.flags | (chip->rxf ? MCS_FSR_PIN : 0);
}

/* Only a decision can reach the receiver or make a clock. */
u64 mcs_demodulator_deadline(const struct mcs_chip *chip)
{
	const struct mcs_demodulator *demod = &chip->state.demodulator;

	if (!demod->decided && !asleep(chip))
		return time_of(chip, demod->bit_start + DECISION);
	if (edge_waits(chip))
		return time_of(chip, demod->sample + 1 + DECISION);
	return time_of(chip, demod->bit_start + TIMEOUT + DECISION);
}

u64 mcs_rxf_deadline(const struct mcs_chip *chip, u64 edge)
{
	if (edge == MCS_NEVER || !running(chip))
		return MCS_NEVER;
	return time_of(chip, sample_at(chip, edge) + 1 + DECISION);
}
