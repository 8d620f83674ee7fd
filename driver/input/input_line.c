// SPDX-License-Identifier: GPL-2.0-only
/* Changes the input's rate and format. */

#include "chip/chip.h"
#include "input/input.h"
#include "output/output.h"

#define QUIET_FRAMES	4

/* The receiver abandons its frame when it is switched off, so it can change at once. */
static void change_input(struct ym3802 *chip, const struct ym3802_line *line)
{
	ym3802_write(chip, YM_RX_CONTROL, 0);
	ym3802_write(chip, YM_RX_RATE, line->rate);
	ym3802_write(chip, YM_RX_FORMAT, line->format);
	ym3802_strobe(chip, YM_RX_CONTROL, YM_RX_CLEAR | YM_RX_OVERFLOW);
	chip->input->rx = (struct ym3802_rx) {};
	chip->output->rx_line = *line;
}

void ym3802_input_line_configure(struct ym3802 *chip)
{
	struct ym3802_line line = ym3802_wanted_input(chip);

	if (!ym3802_same_line(&line, &chip->output->rx_line))
		change_input(chip, &line);
}

/* Does nothing while bytes arrive, since one could be missed. */
void ym3802_input_line_rewrite(struct ym3802 *chip)
{
	const struct ym3802_line *line = &chip->output->rx_line;
	u8 control = chip->access->shadow[YM_RX_CONTROL];

	if (ktime_sub(chip->now, chip->input->rx.drained_at) < (s64)QUIET_FRAMES * line->frame_ns ||
	    (ym3802_read(chip, YM_RX_STATUS) & (YM_RX_READY | YM_RX_ACTIVITY)))
		return;
	ym3802_write(chip, YM_RX_CONTROL, control & ~YM_RX_ENABLE);
	ym3802_write(chip, YM_RX_RATE, line->rate);
	ym3802_write(chip, YM_RX_FORMAT, line->format);
	ym3802_write(chip, YM_RX_CONTROL, control);
}
