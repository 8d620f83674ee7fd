// SPDX-License-Identifier: GPL-2.0-only
/*
 * No setting can be read back, so one that noise on the bus has changed would
 * stay wrong, unseen. They are therefore written again, a group at a time.
 */

#include "chip/chip.h"
#include "engine/engine.h"
#include "input/input.h"
#include "output/output.h"

#define GROUPS	YM_GROUP(YM_REGISTERS)

/* Not the vector's offset: it has to go on showing a reset. */
static const u8 settings[] = {
	YM_IRQ_MODE, YM_IRQ_ENABLE,
	YM_CLOCK_MODE,
	YM_HUNTER_MAKER, YM_HUNTER_DEVICE,
	YM_RX_CONTROL,
	YM_TX_CONTROL,
	YM_FSK_CONTROL, YM_CLICK_CONTROL, YM_CLICK_DIVISION,
	YM_INTERPOLATOR,
	YM_GENERAL_TIMER, YM_GENERAL_TIMER + 1, YM_CLOCK_TIMER, YM_CLOCK_TIMER + 1,
	YM_PORT_DIRECTION, YM_PORT_OUT,
};

void ym3802_rewrite_settings(struct ym3802 *chip)
{
	struct ym3802_access *access = chip->access;
	u8 group = chip->engine->rewritten_group = (chip->engine->rewritten_group + 1) % GROUPS;
	size_t i;

	/* The selected group may be wrong too. */
	__clear_bit(YM_SYSTEM, access->known);
	for (i = 0; i < ARRAY_SIZE(settings); i++) {
		u8 reg = settings[i];

		if (YM_GROUP(reg) == group && test_bit(reg, access->known))
			ym3802_write(chip, reg, access->shadow[reg]);
	}

	/* A line has to be stopped for this, which a sound board is spared. */
	if (chip->now >= chip->engine->doubted_until)
		return;
	if (group == YM_GROUP(YM_RX_RATE))
		ym3802_input_line_rewrite(chip);
	if (group == YM_GROUP(YM_TX_RATE))
		ym3802_output_line_rewrite(chip);
}
