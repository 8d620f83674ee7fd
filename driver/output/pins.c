// SPDX-License-Identifier: GPL-2.0-only
/* The levels and directions of P0 to P7. */

#include "chip/chip.h"
#include "output/output.h"

/* Levels come first, so that a pin that turns into an output shows no glitch. */
void ym3802_pins_configure(struct ym3802 *chip)
{
	const struct ym3802_output *output = chip->output;
	u8 run = ym3802_run_line_bit(chip->settings[YM3802_RUN_LINE]);

	ym3802_set(chip, YM_PORT_OUT,
		   (output->pin_levels & ~run) | (output->run_line_is_high ? run : 0));
	ym3802_set(chip, YM_PORT_DIRECTION, output->pins_driven | run);
}
