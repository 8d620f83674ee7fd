// SPDX-License-Identifier: GPL-2.0-only
/* The levels and directions of P0 to P7. */

#include "chip/chip.h"
#include "output/output.h"

/* Levels come first, so that a pin that turns into an output shows no glitch. */
void ym3802_pins_configure(struct ym3802 *chip)
{
	ym3802_set(chip, YM_PORT_OUT, chip->output->pin_levels);
	ym3802_set(chip, YM_PORT_DIRECTION, chip->output->pins_driven);
}
