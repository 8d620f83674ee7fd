// SPDX-License-Identifier: GPL-2.0-only
/* The SYNC controller and the CLICK counter. */

#include "blocks.h"

#define CLICK_VALUE		0x7f
#define CLICK_IRQ_HOLD_TCLKM	32

/* A new pulse during the last one starts the 2 ms afresh. */
static void time_pulse(struct mcs_chip *chip, enum mcs_event_id end)
{
	u32 width = mcs_reg(chip, MCS_CCR) & MCS_CCR_1_MHZ ? 2048 : 1024;

	mcs_schedule(chip, end, &chip->clkm, mcs_ticks(chip, &chip->clkm) + width);
}

static void click(struct mcs_chip *chip)
{
	chip->state.pulses.click_count = mcs_reg(chip, MCS_CDR) & CLICK_VALUE;
	chip->state.pulses.click_high = true;
	time_pulse(chip, MCS_EVENT_CLICK_END);
	mcs_irq_raise_click(chip);
}

void mcs_pulses_clock(struct mcs_chip *chip)
{
	struct mcs_pulses *pulses = &chip->state.pulses;

	if (pulses->sync_running) {
		pulses->sync_high = true;
		time_pulse(chip, MCS_EVENT_SYNC_END);
	}
	if (!pulses->click_running)
		return;
	if (pulses->click_count > 1)
		pulses->click_count--;
	else if (mcs_reg(chip, MCS_CDR) & CLICK_VALUE)
		click(chip);
}

void mcs_sync_transport(struct mcs_chip *chip, enum mcs_transport transport)
{
	chip->state.pulses.sync_running = transport != MCS_STOP;
}

void mcs_click_transport(struct mcs_chip *chip, enum mcs_transport transport)
{
	chip->state.pulses.click_running = transport != MCS_STOP;
	if (transport == MCS_START)
		chip->state.pulses.click_count = 0;
}

void mcs_click_write(struct mcs_chip *chip, u8 value)
{
	if (!(value & CLICK_VALUE) || value == (MCS_LOAD | 1))
		mcs_violate(chip, MCS_INHIBITED_VALUE, MCS_CDR, value);
	if (!(value & MCS_LOAD))
		return;
	click(chip);
	chip->state.pulses.click_irq_held_until =
		chip->now + mcs_clock_span(&chip->clkm, CLICK_IRQ_HOLD_TCLKM);
}

void mcs_sync_end_event(struct mcs_chip *chip)
{
	chip->state.pulses.sync_high = false;
}

void mcs_click_end_event(struct mcs_chip *chip)
{
	chip->state.pulses.click_high = false;
}
