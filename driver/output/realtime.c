// SPDX-License-Identifier: GPL-2.0-only
/*
 * Real-time bytes, and keeping the wire clear for them. They go through
 * FIFO-ITx, and on a clone without a clock generator through FIFO-Tx.
 */

#include <sound/asoundef.h>

#include "chip/chip.h"
#include "core/core.h"
#include "output/output.h"

/* Leaves room in FIFO-ITx for a source's clock that comes meanwhile. */
#define REALTIME_LIMIT	(YM_REALTIME_DEPTH - 2)
/* A prediction is late by the interrupt's latency. */
#define GUARD_NS	(100 * NSEC_PER_USEC)
#define GUARD_CYCLES	6

/* When a byte that is written now has gone. Its start bit waits for the bit clock. */
ktime_t ym3802_tx_next_end(const struct ym3802 *chip)
{
	const struct ym3802_tx *tx = &chip->output->tx;

	return max(tx->busy_until, chip->now + tx->line.bit_ns) + tx->line.frame_ns;
}

/* Whether something that lasts until @until is over before the wire is needed for a clock */
bool ym3802_tx_is_clear_until(const struct ym3802 *chip, ktime_t until)
{
	const struct ym3802_tx *tx = &chip->output->tx;

	return until <= tx->reserved_from || chip->now >= tx->reserved_until;
}

/* How long to keep still before a clock. A slow bus must not stop the output altogether. */
u32 ym3802_guard_ns(const struct ym3802 *chip, u32 interval_ns)
{
	return min_t(u32, GUARD_NS + GUARD_CYCLES * chip->access->cycle_ns, interval_ns / 4);
}

/* Keeps the wire clear for a clock at @time, or for a while if that does not come. */
void ym3802_tx_reserve(struct ym3802 *chip, ktime_t time, u32 interval_ns)
{
	struct ym3802_tx *tx = &chip->output->tx;

	tx->reserved_from = time - ym3802_guard_ns(chip, interval_ns);
	tx->reserved_until = ktime_add_us(time, YM3802_OVERDUE_US);
}

void ym3802_tx_release(struct ym3802 *chip)
{
	chip->output->tx.reserved_until = 0;
}

/* FIFO-ITx overtakes FIFO-Tx, so a real-time byte waits for the driver's own bytes there. */
bool ym3802_tx_takes_realtime(struct ym3802 *chip)
{
	const struct ym3802_tx *tx = &chip->output->tx;
	ktime_t room_at = tx->realtime_until - REALTIME_LIMIT * tx->line.frame_ns;

	if (tx->fenced || tx->owed_clocks)
		return false;
	if (chip->now < room_at) {
		ym3802_wake_at(chip, room_at);
		return false;
	}
	return ym3802_tx_is_clear_until(chip, ym3802_tx_next_end(chip));
}

/* The chip's distributor gives a clock to the outputs and the counters too. */
void ym3802_tx_put_realtime(struct ym3802 *chip, u8 status)
{
	if (!ym3802_lacks(chip, YM3802_LACKS_CLOCK))
		ym3802_distribute(chip, status == MIDI_CMD_COMMON_CLOCK ? 0 : YM_TO_WIRE, status);
	else if (chip->output->tx.carries_clock)
		ym3802_write(chip, YM_TX_DATA, status);
}

/* A real-time byte has been put. In FIFO-ITx it waits for at most the frame that is in flight. */
void ym3802_tx_note_realtime(struct ym3802 *chip)
{
	struct ym3802_tx *tx = &chip->output->tx;
	u32 frame_ns = tx->line.frame_ns;

	if (!tx->carries_clock)
		return;
	if (ym3802_lacks(chip, YM3802_LACKS_CLOCK)) {
		tx->busy_until = ym3802_tx_next_end(chip);
		tx->realtime_until = tx->busy_until;
		return;
	}
	tx->realtime_until = min(max(tx->realtime_until, chip->now) + frame_ns,
				 chip->now + YM_REALTIME_DEPTH * frame_ns);
	tx->busy_until = min(ym3802_tx_next_end(chip),
			     tx->realtime_until + (tx->queued + 1) * frame_ns);
}
