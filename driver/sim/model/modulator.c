// SPDX-License-Identifier: GPL-2.0-only
/* The FSK modulator: one square wave in a cell for a space, two for a mark. */

#include "blocks.h"

static bool carries_data(const struct mcs_chip *chip)
{
	return mcs_reg(chip, MCS_TRR) & MCS_RATE_FSK;
}

static u32 cell_ticks(const struct mcs_chip *chip)
{
	return carries_data(chip) ? chip->state.tx.format.divider : MCS_SYNC_CELL;
}

bool mcs_modulator_running(const struct mcs_chip *chip)
{
	return (mcs_reg(chip, MCS_FCR) & MCS_FCR_MODULATE) && !chip->config.no_fsk;
}

/* Cells lie on the same free-running grid as the transmitter's bits. */
void mcs_modulator_restart(struct mcs_chip *chip)
{
	chip->state.modulator.high = false;
	if (mcs_modulator_running(chip))
		mcs_schedule(chip, MCS_EVENT_MODULATOR, &chip->clkf,
			     mcs_next_multiple(mcs_ticks(chip, &chip->clkf), cell_ticks(chip)));
	else
		mcs_cancel(chip, MCS_EVENT_MODULATOR);
}

void mcs_modulator_event(struct mcs_chip *chip)
{
	struct mcs_modulator *modulator = &chip->state.modulator;
	u64 tick = chip->events[MCS_EVENT_MODULATOR].tick;
	u32 cell = cell_ticks(chip);

	if (!(tick & (cell - 1)))
		modulator->mark = carries_data(chip) ? mcs_tx_level(chip) :
						       chip->state.pulses.sync_high;
	modulator->high = !modulator->high;
	mcs_schedule(chip, MCS_EVENT_MODULATOR, &chip->clkf,
		     tick + cell / (modulator->mark ? 4 : 2));
}
