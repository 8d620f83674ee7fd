// SPDX-License-Identifier: GPL-2.0-only
/* Waits for the transmitter to finish, and gives up on one that stands still. */

#include "ym3802.h"

bool ym3802_tx_has_bytes(struct ym3802 *chip)
{
	return chip->tx.queued || !kfifo_is_empty(&chip->tx.inserted) ||
	       ym3802_port_has_bytes(&chip->midi_out) ||
	       (ym3802_tape_has(chip, YM3802_TAPE_SAVE) && !kfifo_is_empty(&chip->tape.bytes));
}

/* Throws away what is in both of the chip's FIFOs, and counts it. */
void ym3802_tx_clear(struct ym3802 *chip)
{
	if (chip->state == YM3802_ONLINE)
		ym3802_strobe(chip, YM_TX_CONTROL, YM_TX_CLEAR);
	ym3802_tx_forget(chip);
}

void ym3802_tx_watch(struct ym3802 *chip)
{
	struct ym3802_tx *tx = &chip->tx;

	if (!tx->stuck &&
	    (!tx->queued || ktime_ms_delta(chip->now, tx->data_until) < YM3802_STUCK_MS))
		return;
	/* Noise on the bus can clear the interrupt, or keep the bytes from the FIFO. */
	if (ym3802_read(chip, YM_TX_STATUS) & YM_TX_EMPTY) {
		ym3802_tx_interrupt(chip, ym3802_now(chip));
		chip->service.again = true;
	} else if (!tx->stuck) {
		ym3802_complain(chip, "the transmitter stands still", "check CLK and CLKM");
		tx->stuck = true;
		chip->service.again = true;
		ym3802_progress(chip);
	}
	/* Bytes whose writer has left must not come out much later. */
	if (tx->stuck)
		ym3802_port_drop_leftovers(&chip->midi_out);
	if (tx->stuck && (tx->changing || (!chip->midi_out.substream && !chip->tape.owner)))
		ym3802_tx_clear(chip);
}

/* Real-time bytes may keep the transmitter busy after the last written one. */
static bool last_stop_bit_is_out(struct ym3802 *chip)
{
	const struct ym3802_tx *tx = &chip->tx;

	if (chip->now < tx->data_until)
		return false;
	return !tx->data_until || chip->now < tx->realtime_until + tx->line.frame_ns ||
	       !(ym3802_read(chip, YM_TX_STATUS) & YM_TX_BUSY);
}

/* For when ALSA, or the wait below, has seen the last byte go */
int ym3802_tx_await_stop_bit(struct ym3802 *chip)
{
	const struct ym3802_tx *tx = &chip->tx;
	ktime_t give_up_at = ktime_add_ms(tx->data_until, YM3802_STUCK_MS);
	int err = 0;

	if (tx->stuck || tx->queued)
		return -EIO;
	while (!err && !last_stop_bit_is_out(chip)) {
		if (chip->now >= give_up_at)
			return -EIO;
		err = ym3802_wait(chip, max(tx->data_until, chip->now + tx->line.bit_ns));
	}
	return err;
}

/* Waits for as long as bytes keep moving. Fails with EIO once they do not. */
int ym3802_tx_drain(struct ym3802 *chip)
{
	const struct ym3802_tx *tx = &chip->tx;
	ktime_t begin = chip->now;
	int err = 0;

	while (!err && ym3802_tx_has_bytes(chip)) {
		if (tx->stuck)
			return -EIO;
		err = ym3802_wait(chip, ktime_add_ms(max(begin, tx->data_until),
						     2 * YM3802_STUCK_MS));
	}
	return err == -ETIMEDOUT ? -EIO : err ?: ym3802_tx_await_stop_bit(chip);
}
