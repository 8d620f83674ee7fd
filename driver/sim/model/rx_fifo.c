// SPDX-License-Identifier: GPL-2.0-only
/* FIFO-Rx: 128 words, each a byte with its two error flags. */

#include "blocks.h"

static void advance_head(struct mcs_rx_fifo *fifo)
{
	fifo->head = (fifo->head + 1) % MCS_RX_DEPTH;
	fifo->count--;
}

void mcs_rx_fifo_push(struct mcs_chip *chip, u8 data, u8 errors)
{
	struct mcs_rx_fifo *fifo = &chip->state.rx_fifo;

	if (chip->config.overflow_shows_room && fifo->count == MCS_RX_DEPTH - 1)
		return;
	if (fifo->count == MCS_RX_DEPTH) {
		/* The oldest word waits at the exit, so the one behind it is lost. */
		u16 oldest = fifo->words[fifo->head];

		advance_head(fifo);
		fifo->words[fifo->head] = oldest;
		chip->state.rx.flags |= MCS_RSR_OVERFLOW;
	}
	if (!fifo->count)
		mcs_irq_raise(chip, MCS_IRQ_RX);
	fifo->words[(fifo->head + fifo->count++) % MCS_RX_DEPTH] = errors << 8 | data;
}

u8 mcs_rx_fifo_pop(struct mcs_chip *chip)
{
	struct mcs_rx_fifo *fifo = &chip->state.rx_fifo;

	if (fifo->count) {
		fifo->last_read = fifo->words[fifo->head] & 0xff;
		advance_head(fifo);
	}
	if (!fifo->count)
		mcs_irq_drop(chip, MCS_IRQ_RX);
	return fifo->last_read;
}

void mcs_rx_fifo_clear(struct mcs_chip *chip)
{
	chip->state.rx_fifo.count = 0;
	if (!chip->config.reading.rx_clear_keeps_irq)
		mcs_irq_drop(chip, MCS_IRQ_RX);
}

u8 mcs_rx_fifo_status(const struct mcs_chip *chip)
{
	const struct mcs_rx_fifo *fifo = &chip->state.rx_fifo;
	bool room = chip->config.overflow_shows_room && fifo->count < MCS_RX_DEPTH - 1;

	return (fifo->count ? MCS_RSR_READY | fifo->words[fifo->head] >> 8 : 0) |
	       (room ? MCS_RSR_OVERFLOW : 0);
}
