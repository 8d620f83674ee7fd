// SPDX-License-Identifier: GPL-2.0-only
/* Finds out what this chip has, and how it behaves where chips and clones differ. */

#include <linux/delay.h>
#include <sound/asoundef.h>

#include "chip/chip.h"

#define TRIAL_PERIOD	12
#define TRIAL_UNITS	3750
#define TRIAL_ATTEMPTS	3
#define SETTLE_US	50

static void note_trait(struct ym3802 *chip, u32 trait, bool present)
{
	chip->info.traits_known |= trait;
	if (present)
		chip->info.traits |= trait;
}

static u8 count_after_clock(struct ym3802 *chip)
{
	ym3802_distribute(chip, 0, MIDI_CMD_COMMON_CLOCK);
	fsleep(SETTLE_US);
	return ym3802_read(chip, YM_RECORDING);
}

static bool has_counters(struct ym3802 *chip)
{
	/* The rate is undefined after reset, and a new one takes hold a clock late. */
	ym3802_write(chip, YM_INTERPOLATOR, 1);
	count_after_clock(chip);
	count_after_clock(chip);
	ym3802_distribute(chip, YM_TO_RECORDING, MIDI_CMD_COMMON_START);
	count_after_clock(chip);
	return count_after_clock(chip) == 2;
}

static void find_stop_code(struct ym3802 *chip)
{
	u8 before = ym3802_read(chip, YM_RECORDING);

	ym3802_distribute(chip, YM_TO_RECORDING, MIDI_CMD_COMMON_STOP);
	note_trait(chip, YM3802_TRAIT_STOP_IS_FB, count_after_clock(chip) != before);
}

static ktime_t read_count(struct ym3802 *chip, u8 *count)
{
	*count = ym3802_read(chip, YM_RECORDING);
	return ktime_get();
}

/* The counter has 8 bits, so the host may oversleep by any amount. */
static void time_the_timer(struct ym3802 *chip)
{
	u32 unit_ns = chip->info.timer_unit_ns;
	u32 units, plain, longer, tolerance;
	ktime_t begin, end;
	u8 first, last;

	begin = read_count(chip, &first);
	fsleep(TRIAL_UNITS * unit_ns / NSEC_PER_USEC);
	end = read_count(chip, &last);

	units = div_u64(ktime_sub(end, begin), unit_ns);
	plain = units / TRIAL_PERIOD;
	longer = units / (TRIAL_PERIOD + 1);
	tolerance = abs((s8)(plain - longer)) / 3;
	if (abs((s8)(last - first - plain)) < tolerance)
		note_trait(chip, YM3802_TRAIT_TIMER_PLUS_ONE, false);
	else if (abs((s8)(last - first - longer)) < tolerance)
		note_trait(chip, YM3802_TRAIT_TIMER_PLUS_ONE, true);
}

static void find_timer_period(struct ym3802 *chip)
{
	int attempt;

	ym3802_distribute(chip, YM_TO_RECORDING, MIDI_CMD_COMMON_START);
	ym3802_load_timer(chip, YM_CLOCK_TIMER, TRIAL_PERIOD, true);
	ym3802_write(chip, YM_CLOCK_MODE, YM_CLOCK_FROM_TIMER);
	for (attempt = 0; attempt < TRIAL_ATTEMPTS; attempt++) {
		time_the_timer(chip);
		if (chip->info.traits_known & YM3802_TRAIT_TIMER_PLUS_ONE)
			return;
	}
	dev_warn(chip->dev, "the timer does not run at the pace of CLK and CLKM as declared; check their rates\n");
}

static bool is_raised(struct ym3802 *chip, u8 irq)
{
	bool raised;

	ym3802_write(chip, YM_IRQ_ENABLE, irq);
	raised = ym3802_read(chip, YM_IRQ_STATUS) & irq;
	ym3802_write(chip, YM_IRQ_ENABLE, 0);
	return raised;
}

static void find_playback_interrupt(struct ym3802 *chip)
{
	ym3802_strobe(chip, YM_INTERPOLATOR, YM_PLAYBACK_CLEAR);
	ym3802_clear_counter_interrupt(chip, YM_IRQ_PLAYBACK);
	note_trait(chip, YM3802_TRAIT_PLAYBACK_IRQ_CLEARS, !is_raised(chip, YM_IRQ_PLAYBACK));
}

static void find_other_interrupts(struct ym3802 *chip)
{
	ym3802_write(chip, YM_IRQ_CLEAR, YM_IRQ_TX_EMPTY);
	ym3802_strobe(chip, YM_TX_CONTROL, YM_TX_CLEAR);
	note_trait(chip, YM3802_TRAIT_TX_CLEAR_IRQ, is_raised(chip, YM_IRQ_TX_EMPTY));

	ym3802_write(chip, YM_IRQ_MODE, YM_IRQ_MODE_CLOCK);
	ym3802_load_timer(chip, YM_CLOCK_TIMER, YM_MAX_TIMER, true);
	fsleep(SETTLE_US);
	note_trait(chip, YM3802_TRAIT_HIDES_DISABLED_IRQ,
		   !(ym3802_read(chip, YM_IRQ_STATUS) & YM_IRQ_CLOCK));
}

/* A demodulator shows life within three cells: it misses a carrier, or RxF moves. */
static bool has_demodulator(struct ym3802 *chip)
{
	u32 look_us = 100 * USEC_PER_SEC / chip->info.clkf_hz;
	int look;

	ym3802_write(chip, YM_FSK_CONTROL, YM_FSK_DEMODULATE);
	for (look = 0; look < 16; look++) {
		u8 status = ym3802_read(chip, YM_FSK_STATUS);

		if (status && status != U8_MAX)
			return true;
		fsleep(look_us);
	}
	return false;
}

static void find_clkf_features(struct ym3802 *chip)
{
	if (!chip->info.clkf_hz) {
		dev_info(chip->dev, "no CLKF: no tape, active sensing or rates other than CLKM's\n");
		return;
	}
	chip->info.capabilities |= YM3802_CAP_SENSING;
	if (has_demodulator(chip))
		chip->info.capabilities |= YM3802_CAP_TAPE;
	else
		dev_info(chip->dev, "no FSK demodulator: no tape\n");
}

/* Each write on a GPIO bus that follows a read has to turn the data lines. */
static void time_the_bus(struct ym3802 *chip)
{
	s64 shortest = U32_MAX;
	int attempt;

	for (attempt = 0; attempt < TRIAL_ATTEMPTS; attempt++) {
		ktime_t begin;

		ym3802_read(chip, YM_VECTOR);
		begin = ktime_get();
		ym3802_write(chip, YM_IRQ_CLEAR, 0);
		shortest = min(shortest, ktime_sub(ktime_get(), begin));
	}
	chip->access->cycle_ns = shortest;
}

/* Takes a chip that has just been reset, and keeps all its outputs still. */
void ym3802_detect(struct ym3802 *chip)
{
	time_the_bus(chip);
	ym3802_write(chip, YM_CLICK_CONTROL, ym3802_clkm_bit(chip));
	ym3802_write(chip, YM_CLOCK_MODE, YM_CLOCK_BY_HOST | YM_CLOCK_FROM_TIMER);
	find_other_interrupts(chip);
	find_clkf_features(chip);

	if (!has_counters(chip)) {
		dev_info(chip->dev, "no sequencer counters: positions count whole clocks\n");
		return;
	}
	chip->info.capabilities |= YM3802_CAP_COUNTERS;
	find_stop_code(chip);
	find_playback_interrupt(chip);
	find_timer_period(chip);
}
