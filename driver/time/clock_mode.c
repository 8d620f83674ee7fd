// SPDX-License-Identifier: GPL-2.0-only
/* Tells the chip where its clock comes from, and where it goes. */

#include "chip/chip.h"
#include "output/output.h"
#include "time/time.h"

/* A source cannot be deselected. This one is the quietest, and leaves MIDI IN alone. */
#define IDLE_SOURCE	YM_CLOCK_FROM_TAPE

static u8 source_bits(const struct ym3802_clock *clock, bool by_host)
{
	u8 host = by_host ? YM_CLOCK_BY_HOST : 0;

	if (clock->timed_for)
		return YM_CLOCK_FROM_TIMER;
	switch (clock->source) {
	case YM3802_SOURCE_INTERNAL:
		return YM_CLOCK_FROM_TIMER | host;
	case YM3802_SOURCE_MIDI:
		return YM_CLOCK_FROM_MIDI | (host ?: YM_CLOCK_DETECT);
	case YM3802_SOURCE_TAPE:
		return YM_CLOCK_FROM_TAPE | host;
	default:
		return IDLE_SOURCE | host;
	}
}

void ym3802_clock_write_mode(struct ym3802 *chip, bool by_host)
{
	bool on_wire = chip->output->tx.carries_clock;
	u8 mode = source_bits(&chip->time->clock, by_host);

	if (on_wire)
		mode |= YM_CLOCK_TO_WIRE;
	/* The master's clocks do the job of Active Sensing, which could get in their way. */
	if (chip->settings[YM3802_SENSING] && ym3802_line_sends_midi(chip) &&
	    !(on_wire && ym3802_is_master(chip)))
		mode |= YM_CLOCK_SENSING;
	/* One such clone hangs if it is told to follow MIDI IN. */
	if (ym3802_lacks(chip, YM3802_LACKS_CLOCK))
		mode = YM_CLOCK_BY_HOST | YM_CLOCK_FROM_TIMER;
	ym3802_set(chip, YM_CLOCK_MODE, mode);
}
