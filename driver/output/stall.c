// SPDX-License-Identifier: GPL-2.0-only
/* Notices a transmitter that stands still, and gives up on its bytes. */

#include "chip/chip.h"
#include "core/core.h"
#include "output/output.h"

void ym3802_tx_watch(struct ym3802 *chip)
{
	struct ym3802_tx *tx = &chip->output->tx;

	if (!tx->stuck &&
	    (!tx->queued || ktime_ms_delta(chip->now, tx->data_until) < YM3802_STUCK_MS))
		return;
	/* Noise on the bus can clear the interrupt, or keep the bytes from the FIFO. */
	if (ym3802_read(chip, YM_TX_STATUS) & YM_TX_EMPTY) {
		ym3802_tx_interrupt(chip, ym3802_now(chip));
		chip->core->wakeup.again = true;
	} else if (!tx->stuck) {
		ym3802_complain(chip, "the transmitter stands still", "check CLK and CLKM");
		tx->stuck = true;
		chip->core->wakeup.again = true;
		ym3802_progress(chip);
	}
	/* Bytes whose writer has left must not come out much later. */
	if (tx->stuck)
		ym3802_leftovers_drop(&chip->core->midi_out);
	if (tx->stuck && (tx->changing || (!chip->core->midi_out.alsa && !chip->core->tape.owner)))
		ym3802_tx_clear(chip);
}
