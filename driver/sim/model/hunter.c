// SPDX-License-Identifier: GPL-2.0-only
/* The address hunter, which keeps other devices' System Exclusive data out of FIFO-Rx. */

#include "blocks.h"

#define BROADCAST_ID	0x7f

static bool device_matches(const struct mcs_chip *chip, u8 device)
{
	u8 adr = mcs_reg(chip, MCS_ADR);

	return device == (adr & MCS_MIDI_DATA) || ((adr & MCS_ADR_BRDE) && device == BROADCAST_ID);
}

/* Lets the bytes that were held back into the FIFO if the maker matches too. */
static bool conclude(struct mcs_chip *chip, bool device_ok)
{
	struct mcs_hunter *hunter = &chip->state.hunter;

	if (!device_ok || hunter->maker != (mcs_reg(chip, MCS_AMR) & MCS_MIDI_DATA)) {
		hunter->state = MCS_HUNT_REJECTED;
		return false;
	}
	hunter->state = MCS_HUNT_ACCEPTED;
	mcs_rx_fifo_push(chip, MCS_MIDI_SYSEX, 0);
	mcs_rx_fifo_push(chip, hunter->maker, 0);
	return true;
}

static bool passes(struct mcs_chip *chip, u8 byte)
{
	struct mcs_hunter *hunter = &chip->state.hunter;

	if (byte >= MCS_MIDI_CLOCK)
		return true;
	if (byte & MCS_MIDI_STATUS) {
		hunter->state = byte == MCS_MIDI_SYSEX ? MCS_HUNT_MAKER : MCS_HUNT_IDLE;
		return hunter->state == MCS_HUNT_IDLE;
	}

	switch (hunter->state) {
	case MCS_HUNT_MAKER:
		hunter->maker = byte;
		if (mcs_reg(chip, MCS_AMR) & MCS_AMR_IDCL)
			hunter->state = MCS_HUNT_DEVICE;
		else
			conclude(chip, true);
		return false;
	case MCS_HUNT_DEVICE:
		return conclude(chip, device_matches(chip, byte));
	default:
		return hunter->state != MCS_HUNT_REJECTED;
	}
}

/* Takes each byte that was received without an error. */
void mcs_hunter_receive(struct mcs_chip *chip, u8 byte)
{
	if (!(mcs_reg(chip, MCS_RCR) & MCS_RCR_HUNTER) || passes(chip, byte))
		mcs_rx_fifo_push(chip, byte, 0);
}
