// SPDX-License-Identifier: GPL-2.0-only
/* Counts what a host does that the chip's documentation forbids. */

#include "blocks.h"

static const char *const names[MCS_VIOLATION_KINDS] = {
	[MCS_RECOVERY_TIME] = "recovery_time",
	[MCS_INHIBITED_VALUE] = "inhibited_value",
	[MCS_MODE_CHANGE_BUSY] = "mode_change_busy",
	[MCS_FIFO_FULL] = "fifo_full",
	[MCS_READ_WRITE_ONLY] = "read_write_only",
	[MCS_WRITE_READ_ONLY] = "write_read_only",
	[MCS_NO_REGISTER] = "no_register",
	[MCS_RESET_SHORT] = "reset_short",
	[MCS_WRITE_IN_RESET] = "write_in_reset",
	[MCS_BUS_CONTENTION] = "bus_contention",
	[MCS_ADDRESS_SETUP] = "address_setup",
	[MCS_ADDRESS_HOLD] = "address_hold",
	[MCS_DATA_SETUP] = "data_setup",
	[MCS_DATA_HOLD] = "data_hold",
	[MCS_WRITE_PULSE] = "write_pulse",
	[MCS_READ_PULSE] = "read_pulse",
	[MCS_ACCESS_GAP] = "access_gap",
};

const char *mcs_violation_name(enum mcs_violation kind)
{
	return names[kind];
}

void mcs_violate(struct mcs_chip *chip, enum mcs_violation kind, u8 reg, u8 value)
{
	if (!chip->judge || chip->judge(chip, kind, reg, value))
		chip->violations[kind]++;
}
