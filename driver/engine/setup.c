// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brings the chip from reset into the state that the driver holds. Probe,
 * resume and recovery all take this way.
 */

#include "ym3802.h"

/* Writes only the registers that have changed. */
void ym3802_configure(struct ym3802 *chip)
{
	chip->reconfigure = false;
	ym3802_pulses_configure(chip);
	ym3802_line_configure(chip);
	ym3802_clock_configure(chip);
	ym3802_tally_configure(chip);
	ym3802_rx_configure(chip);
	ym3802_carrier_configure(chip);
	ym3802_pins_configure(chip);
}

/* Resets the chip, and forgets what was in it. The song keeps its position. */
void ym3802_shut_down(struct ym3802 *chip, enum ym3802_state state)
{
	ym3802_reset(chip);
	chip->state = state;

	ym3802_tx_forget(chip);
	chip->tx.line = (struct ym3802_line) {};
	chip->rx = (struct ym3802_rx) {};
	chip->tally = (struct ym3802_tally) {};
	chip->pulses = (struct ym3802_pulses) {};
	chip->clock.source = YM3802_SOURCE_OFF;
	chip->clock.by_host = true;
	chip->timers.period_ns = 0;
	chip->timers.playback_armed = false;
	ym3802_progress(chip);
}

void ym3802_set_up(struct ym3802 *chip)
{
	ym3802_shut_down(chip, YM3802_ONLINE);
	atomic64_set(&chip->service.stamp, 0);
	chip->now = ktime_get();
	chip->health.heard_at = chip->now;

	ym3802_write(chip, YM_VECTOR_OFFSET, YM3802_VECTOR_MARK);
	/* Reset leaves both timers with a value that the manual forbids. */
	ym3802_load_timer(chip, YM_GENERAL_TIMER, YM_MAX_TIMER, false);
	ym3802_load_timer(chip, YM_CLOCK_TIMER, YM_MAX_TIMER, false);
	ym3802_configure(chip);
	ym3802_line_update(chip);
}
