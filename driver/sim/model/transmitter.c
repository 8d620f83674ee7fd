// SPDX-License-Identifier: GPL-2.0-only
/* The transmitter with its two FIFOs, and the idle detector. */

#include "blocks.h"

#define IDLE_COUNTS	6

static bool offers_byte(const struct mcs_chip *chip)
{
	const struct mcs_transmitter *tx = &chip->state.tx;

	return (mcs_reg(chip, MCS_TCR) & MCS_TCR_ENABLE) && (tx->realtime.count || tx->data.count);
}

static u8 take_byte(struct mcs_chip *chip)
{
	struct mcs_transmitter *tx = &chip->state.tx;

	if (tx->realtime.count)
		return mcs_queue_pop(&tx->realtime);
	if (tx->data.count == 1)
		mcs_irq_raise(chip, MCS_IRQ_TX);
	return mcs_queue_pop(&tx->data);
}

static bool has_work(struct mcs_chip *chip)
{
	struct mcs_queue *uart = &chip->state.tx.uart;
	u8 depth = chip->config.uart_depth;

	while (uart->count < depth && offers_byte(chip))
		mcs_queue_push(uart, depth, take_byte(chip));
	return uart->count || offers_byte(chip);
}

static u8 depth_of_fifo(const struct mcs_chip *chip)
{
	return chip->config.tx_depth ? chip->config.tx_depth : MCS_TX_DEPTH;
}

static const struct mcs_clock *frame_clock(const struct mcs_chip *chip)
{
	return mcs_rate_clock(chip, chip->state.tx.frame_from_clkf);
}

bool mcs_tx_busy(const struct mcs_chip *chip)
{
	return chip->state.tx.shifter.busy || chip->tx_frozen;
}

/* A start bit has to wait for the free-running bit clock. */
static void await_bit_clock(struct mcs_chip *chip)
{
	const struct mcs_format *format = &chip->state.tx.format;
	const struct mcs_clock *clock = mcs_rate_clock(chip, format->from_clkf);
	bool works = has_work(chip);

	if (mcs_tx_busy(chip))
		return;
	if (works)
		mcs_schedule(chip, MCS_EVENT_TX, clock,
			     mcs_next_multiple(mcs_ticks(chip, clock), format->divider));
	else
		mcs_cancel(chip, MCS_EVENT_TX);
}

/* Once its flag is up the detector changes nothing, unless it sends Active Sensing. */
void mcs_idle_schedule(struct mcs_chip *chip)
{
	struct mcs_transmitter *tx = &chip->state.tx;

	if (tx->shifter.busy || (tx->idle && !(mcs_reg(chip, MCS_DMR) & MCS_DMR_ASE))) {
		mcs_cancel(chip, MCS_EVENT_IDLE);
		return;
	}
	tx->idle_tick = mcs_next_in_series(tx->idle_tick, IDLE_COUNTS * MCS_DETECTOR_DIVIDER,
					   mcs_ticks(chip, &chip->clkf));
	mcs_schedule(chip, MCS_EVENT_IDLE, &chip->clkf, tx->idle_tick);
}

static void restart_idle_detector(struct mcs_chip *chip)
{
	chip->state.tx.idle_tick = mcs_detector_expiry(chip, IDLE_COUNTS);
	mcs_idle_schedule(chip);
}

void mcs_idle_event(struct mcs_chip *chip)
{
	chip->state.tx.idle = true;
	if (mcs_reg(chip, MCS_DMR) & MCS_DMR_ASE)
		mcs_tx_realtime(chip, MCS_MIDI_SENSING);
	mcs_idle_schedule(chip);
}

static void begin_frame(struct mcs_chip *chip)
{
	struct mcs_transmitter *tx = &chip->state.tx;
	u8 byte = tx->uart.count ? mcs_queue_pop(&tx->uart) : take_byte(chip);

	tx->frame_from_clkf = tx->format.from_clkf;
	mcs_shifter_load(&tx->shifter, mcs_frame_encode(&tx->format, byte),
			 tx->format.length, tx->format.divider, mcs_ticks(chip, frame_clock(chip)));
	tx->space = true;
	mcs_cancel(chip, MCS_EVENT_IDLE);
}

void mcs_tx_event(struct mcs_chip *chip)
{
	struct mcs_transmitter *tx = &chip->state.tx;

	if (tx->shifter.busy)
		tx->space = !mcs_shifter_step(&tx->shifter);
	if (!tx->shifter.busy && has_work(chip))
		begin_frame(chip);

	if (tx->shifter.busy)
		mcs_schedule(chip, MCS_EVENT_TX, frame_clock(chip), mcs_shifter_next(&tx->shifter));
	else
		restart_idle_detector(chip);
}

u64 mcs_tx_deadline(const struct mcs_chip *chip)
{
	const struct mcs_shifter *shifter = &chip->state.tx.shifter;

	if (!shifter->busy)
		return chip->events[MCS_EVENT_TX].time;
	return mcs_clock_time(frame_clock(chip), mcs_shifter_end(shifter));
}

void mcs_tx_configure(struct mcs_chip *chip)
{
	chip->state.tx.format = mcs_format_of(mcs_reg(chip, MCS_TRR), mcs_reg(chip, MCS_TMR));
	await_bit_clock(chip);
}

void mcs_tx_reset(struct mcs_chip *chip)
{
	mcs_tx_configure(chip);
	restart_idle_detector(chip);
}

void mcs_tx_control(struct mcs_chip *chip, u8 value)
{
	struct mcs_transmitter *tx = &chip->state.tx;

	if (value & MCS_TCR_CLEAR) {
		tx->data.count = 0;
		tx->realtime.count = 0;
		if (chip->config.reading.tx_clear_interrupts)
			mcs_irq_raise(chip, MCS_IRQ_TX);
	}
	if (value & MCS_TCR_IDLE_CLEAR) {
		tx->idle = false;
		mcs_idle_schedule(chip);
	}
	await_bit_clock(chip);
}

void mcs_tx_write(struct mcs_chip *chip, u8 byte)
{
	if (!mcs_queue_push(&chip->state.tx.data, depth_of_fifo(chip), byte))
		mcs_violate(chip, MCS_FIFO_FULL, MCS_TDR, byte);
	mcs_irq_drop(chip, MCS_IRQ_TX);
	await_bit_clock(chip);
}

/* Returns false if FIFO-ITx was full. */
bool mcs_tx_realtime(struct mcs_chip *chip, u8 byte)
{
	bool stored = mcs_queue_push(&chip->state.tx.realtime, MCS_REALTIME_DEPTH, byte);

	await_bit_clock(chip);
	return stored;
}

bool mcs_tx_level(const struct mcs_chip *chip)
{
	return !chip->state.tx.space && !(mcs_reg(chip, MCS_TCR) & MCS_TCR_BREAK);
}

u8 mcs_tx_status(const struct mcs_chip *chip)
{
	const struct mcs_transmitter *tx = &chip->state.tx;

	return (tx->data.count ? 0 : MCS_TSR_EMPTY) |
	       (tx->data.count < depth_of_fifo(chip) ? MCS_TSR_READY : 0) |
	       (tx->idle ? MCS_TSR_IDLE : 0) |
	       (mcs_tx_busy(chip) ? MCS_TSR_BUSY : 0);
}

/* The output keeps its level. A frame that was cut goes on at a later bit clock. */
void mcs_freeze_transmitter(struct mcs_chip *chip, u64 now, bool freeze)
{
	struct mcs_shifter *shifter = &chip->state.tx.shifter;

	mcs_run(chip, now);
	if (freeze == chip->tx_frozen)
		return;
	chip->tx_frozen = freeze;

	if (freeze) {
		mcs_cancel(chip, MCS_EVENT_TX);
	} else if (shifter->busy) {
		u64 due = mcs_shifter_next(shifter);
		u64 resume = mcs_next_in_series(due, shifter->divider,
						mcs_ticks(chip, frame_clock(chip)));

		shifter->start += resume - due;
		mcs_schedule(chip, MCS_EVENT_TX, frame_clock(chip), resume);
	} else {
		await_bit_clock(chip);
	}
}
