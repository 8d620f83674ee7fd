// SPDX-License-Identifier: GPL-2.0-only
/* The receiver, the MIDI clock filter, and the break and off-line detectors. */

#include "blocks.h"

#define OFFLINE_COUNTS	24
#define BREAK_FRAMES	2

static bool enabled(const struct mcs_chip *chip)
{
	return (mcs_reg(chip, MCS_RCR) & MCS_RCR_ENABLE) && !chip->config.no_receiver;
}

static bool listens_to_rxd(const struct mcs_chip *chip)
{
	return !(mcs_reg(chip, MCS_RRR) & MCS_RATE_FSK) && !chip->config.no_receiver &&
	       !chip->in_reset;
}

static const struct mcs_clock *rate_clock(const struct mcs_chip *chip)
{
	return mcs_rate_clock(chip, chip->state.rx.format.from_clkf);
}

/* The flag that IRQ-4 stands for at present */
static u8 selected_flag(const struct mcs_chip *chip)
{
	return mcs_reg(chip, MCS_IMR) & MCS_IMR_BREAK ? MCS_RSR_BREAK : MCS_RSR_OFFLINE;
}

static void raise_flag(struct mcs_chip *chip, u8 flag)
{
	chip->state.rx.flags |= flag;
	if (flag == selected_flag(chip))
		mcs_irq_raise(chip, MCS_IRQ_LINE);
}

void mcs_break_event(struct mcs_chip *chip)
{
	raise_flag(chip, MCS_RSR_BREAK);
}

void mcs_offline_event(struct mcs_chip *chip)
{
	raise_flag(chip, MCS_RSR_OFFLINE);
}

static void schedule_offline(struct mcs_chip *chip)
{
	if (!(chip->state.rx.flags & MCS_RSR_OFFLINE) && !chip->config.no_receiver)
		mcs_schedule(chip, MCS_EVENT_OFFLINE, &chip->clkf, chip->state.rx.offline_tick);
}

static void restart_offline_detector(struct mcs_chip *chip)
{
	chip->state.rx.offline_tick = mcs_detector_expiry(chip, OFFLINE_COUNTS);
	schedule_offline(chip);
}

void mcs_rx_clear_flags(struct mcs_chip *chip, u8 flags)
{
	struct mcs_receiver *rx = &chip->state.rx;

	/* RxD has been low for long enough if no break is still to come. */
	if (chip->config.reading.break_holds && !chip->rxd && listens_to_rxd(chip) &&
	    !chip->events[MCS_EVENT_BREAK].clock)
		flags &= ~MCS_RSR_BREAK;
	rx->flags &= ~flags;
	if ((rx->flags & selected_flag(chip) & MCS_RSR_BREAK) && chip->config.reading.break_holds)
		mcs_irq_raise(chip, MCS_IRQ_LINE);
	if (flags & selected_flag(chip))
		mcs_irq_drop(chip, MCS_IRQ_LINE);
	if (flags & MCS_RSR_OFFLINE) {
		rx->offline_tick = mcs_next_in_series(rx->offline_tick,
						      OFFLINE_COUNTS * MCS_DETECTOR_DIVIDER,
						      mcs_ticks(chip, &chip->clkf));
		schedule_offline(chip);
	}
}

static void deliver(struct mcs_chip *chip, struct mcs_character character)
{
	u8 errors = (character.framing_error ? MCS_RSR_FRAMING : 0) |
		    (character.parity_errors ? MCS_RSR_PARITY : 0);

	restart_offline_detector(chip);
	if (errors) {
		mcs_rx_fifo_push(chip, character.data, errors);
		if (character.parity_errors && chip->state.rx.format.parity_bits > 1)
			mcs_rx_fifo_push(chip, character.parity_errors, 0);
		return;
	}
	mcs_detect_message(chip, character.data);
	if (character.data != MCS_MIDI_CLOCK || !(mcs_reg(chip, MCS_RCR) & MCS_RCR_FILTER))
		mcs_hunter_receive(chip, character.data);
}

void mcs_rx_event(struct mcs_chip *chip)
{
	deliver(chip, mcs_sampler_finish(&chip->state.rx.sampler, chip->rxd));
}

static void abandon_frame(struct mcs_chip *chip)
{
	chip->state.rx.sampler.busy = false;
	mcs_cancel(chip, MCS_EVENT_RX);
}

/* An edge is seen by the 16-fold sample clock, and timed from the sample before it. */
static u64 sample_before(const struct mcs_format *format, u64 tick)
{
	return tick & ~(u64)(format->divider / MCS_SAMPLES_PER_BIT - 1);
}

static u32 break_ticks(const struct mcs_format *format)
{
	return BREAK_FRAMES * format->length * format->divider;
}

static void watch_for_break(struct mcs_chip *chip, u64 tick)
{
	if (!chip->rxd && listens_to_rxd(chip))
		mcs_schedule(chip, MCS_EVENT_BREAK, rate_clock(chip),
			     tick + break_ticks(&chip->state.rx.format));
	else
		mcs_cancel(chip, MCS_EVENT_BREAK);
}

void mcs_set_rxd(struct mcs_chip *chip, u64 now, bool level)
{
	struct mcs_receiver *rx = &chip->state.rx;
	u64 tick;

	mcs_run(chip, now);
	if (level == chip->rxd)
		return;
	chip->rxd = level;
	if (!listens_to_rxd(chip))
		return;

	tick = mcs_ticks(chip, rate_clock(chip));
	watch_for_break(chip, tick);
	if (rx->sampler.busy) {
		mcs_sampler_edge(&rx->sampler, tick, level);
		if (!rx->sampler.busy)
			abandon_frame(chip);
	} else if (!level && enabled(chip)) {
		mcs_sampler_begin(&rx->sampler, &rx->format, sample_before(&rx->format, tick));
		mcs_schedule(chip, MCS_EVENT_RX, rate_clock(chip),
			     rx->sampler.start + mcs_last_sample(&rx->format));
	}
}

u64 mcs_rxd_deadline(const struct mcs_chip *chip, u64 edge)
{
	const struct mcs_format *format = &chip->state.rx.format;
	u64 tick;

	if (edge == MCS_NEVER || !listens_to_rxd(chip))
		return MCS_NEVER;
	tick = sample_before(format, mcs_clock_count(rate_clock(chip), edge));
	return mcs_clock_time(rate_clock(chip), tick + mcs_last_sample(format));
}

/* From tape the demodulator clocks each bit in. */
void mcs_rx_tape_bit(struct mcs_chip *chip, bool mark)
{
	struct mcs_receiver *rx = &chip->state.rx;
	struct mcs_sampler *sampler = &rx->sampler;
	u8 break_bits = BREAK_FRAMES * rx->format.length;

	if (chip->config.no_receiver)
		return;
	if (!sampler->busy && !mark && !rx->tape_spaces && enabled(chip))
		mcs_sampler_begin(sampler, &rx->format, 0);

	if (sampler->busy && sampler->taken + 1 == sampler->format.length)
		deliver(chip, mcs_sampler_finish(sampler, mark));
	else if (sampler->busy)
		sampler->bits |= (u32)mark << sampler->taken++;

	if (mark)
		rx->tape_spaces = 0;
	else if (rx->tape_spaces < break_bits && ++rx->tape_spaces == break_bits)
		mcs_break_event(chip);
}

void mcs_rx_configure(struct mcs_chip *chip)
{
	chip->state.rx.format = mcs_format_of(mcs_reg(chip, MCS_RRR), mcs_reg(chip, MCS_RMR));
	chip->state.rx.tape_spaces = 0;
	abandon_frame(chip);
	watch_for_break(chip, mcs_ticks(chip, rate_clock(chip)));
}

void mcs_rx_reset(struct mcs_chip *chip)
{
	mcs_rx_configure(chip);
	restart_offline_detector(chip);
}

void mcs_rx_control(struct mcs_chip *chip, u8 value)
{
	if (value & MCS_RCR_CLEAR)
		mcs_rx_fifo_clear(chip);
	mcs_rx_clear_flags(chip, value & (MCS_RSR_OVERFLOW | MCS_RSR_BREAK | MCS_RSR_OFFLINE));
	if (!(value & MCS_RCR_HUNTER))
		chip->state.hunter.state = MCS_HUNT_IDLE;
	if (!(value & MCS_RCR_ENABLE) && !chip->config.reading.rx_finishes_frame)
		abandon_frame(chip);
}

u8 mcs_rx_status(const struct mcs_chip *chip)
{
	return mcs_rx_fifo_status(chip) | chip->state.rx.flags |
	       (chip->state.hunter.state != MCS_HUNT_IDLE ? MCS_RSR_HUNTING : 0) |
	       (chip->state.rx.sampler.busy ? MCS_RSR_BUSY : 0);
}
