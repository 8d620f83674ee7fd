// SPDX-License-Identifier: GPL-2.0-only
/* Decodes register accesses and hands each to its block. */

#include "blocks.h"

#define UNGROUPED_ADDRESSES	4
#define FLOATING_BUS		0xff

enum access { ABSENT, READ_ONLY, WRITE_ONLY };

/* The groups that exist have registers at addresses 4 up to these. */
static const u8 last_address[] = { 6, 7, 7, 6, 5, 6, 7, 7, 7, 6 };

u8 mcs_register_at(const struct mcs_chip *chip, u8 address)
{
	if (address < UNGROUPED_ADDRESSES)
		return address;
	return (chip->rgr & MCS_RGR_GROUP) << 4 | address;
}

static enum access access_of(u8 reg)
{
	switch (reg) {
	case MCS_IVR:
	case MCS_ISR:
	case MCS_DSR:
	case MCS_RSR:
	case MCS_RDR:
	case MCS_TSR:
	case MCS_FSR:
	case MCS_SRR:
	case MCS_EIR:
		return READ_ONLY;
	default:
		if (reg >= MCS_REGISTERS || (reg & 0x0f) > last_address[reg >> 4])
			return ABSENT;
		return WRITE_ONLY;
	}
}

static u8 read_register(struct mcs_chip *chip, u8 reg)
{
	switch (reg) {
	case MCS_IVR:
		return mcs_irq_vector(chip);
	case MCS_ISR:
		return mcs_irq_status(chip);
	case MCS_DSR:
		return mcs_message_peek(chip);
	case MCS_RSR:
		return mcs_rx_status(chip);
	case MCS_RDR:
		return mcs_rx_fifo_pop(chip);
	case MCS_TSR:
		return mcs_tx_status(chip);
	case MCS_FSR:
		return mcs_demodulator_status(chip);
	case MCS_SRR:
		return chip->state.sequencer.recording;
	case MCS_EIR:
		return mcs_port(chip);
	default:
		mcs_violate(chip, access_of(reg) == ABSENT ? MCS_NO_REGISTER : MCS_READ_WRITE_ONLY,
			    reg, FLOATING_BUS);
		return FLOATING_BUS;
	}
}

static u8 blank_bits(u8 reg)
{
	if (reg == MCS_TSR)
		return MCS_TSR_BLANK;
	return reg == MCS_FSR ? MCS_FSR_BLANK : 0;
}

u8 mcs_read(struct mcs_chip *chip, u64 now, u8 address)
{
	u8 reg = mcs_register_at(chip, address);
	u8 value;

	mcs_run(chip, now);
	value = read_register(chip, reg);
	if (chip->config.reading.blank_bits_are_high)
		value |= blank_bits(reg);
	return mcs_tied(chip->config.read_ties, reg, value);
}

static void write_line_setting(struct mcs_chip *chip, u8 reg, u8 old, u8 value)
{
	bool transmitter = reg == MCS_TRR || reg == MCS_TMR;
	bool rate = reg == MCS_TRR || reg == MCS_RRR;

	if (chip->config.fixed_lines) {
		chip->state.reg[reg] = old;
		return;
	}
	if (rate && (value & MCS_RATE_FSK) && !(value & MCS_RATE_CLKF))
		mcs_violate(chip, MCS_INHIBITED_VALUE, reg, value);
	if (transmitter ? mcs_tx_busy(chip) : chip->state.rx.sampler.busy)
		mcs_violate(chip, MCS_MODE_CHANGE_BUSY, reg, value);
	if (value == old)
		return;

	if (transmitter)
		mcs_tx_configure(chip);
	else
		mcs_rx_configure(chip);
	if (reg == MCS_TRR)
		mcs_modulator_restart(chip);
	if (reg == MCS_RRR)
		mcs_demodulator_restart(chip);
}

static bool follows_midi(u8 dmr)
{
	return (dmr & MCS_DMR_MCFS) == MCS_SOURCE_MIDI || (dmr & MCS_DMR_CDE);
}

static void apply_write(struct mcs_chip *chip, u8 reg, u8 old, u8 value)
{
	switch (reg) {
	case MCS_ICR:
		mcs_irq_acknowledge(chip, value);
		break;
	case MCS_DMR:
		if (!(value & MCS_DMR_MCFS) || (chip->config.no_follower && follows_midi(value)))
			mcs_violate(chip, MCS_INHIBITED_VALUE, reg, value);
		mcs_idle_schedule(chip);
		mcs_timers_schedule(chip);
		break;
	case MCS_DCR:
		mcs_distribute_request(chip, value);
		break;
	case MCS_DNR:
		if (value & MCS_DNR_POP)
			mcs_message_pop(chip);
		break;
	case MCS_RRR:
	case MCS_RMR:
	case MCS_TRR:
	case MCS_TMR:
		write_line_setting(chip, reg, old, value);
		break;
	case MCS_RCR:
		mcs_rx_control(chip, value);
		break;
	case MCS_TCR:
		mcs_tx_control(chip, value);
		break;
	case MCS_TDR:
		mcs_tx_write(chip, value);
		break;
	case MCS_FCR:
		if ((old ^ value) & MCS_FCR_MODULATE)
			mcs_modulator_restart(chip);
		mcs_demodulator_control(chip, old);
		break;
	case MCS_CCR:
		if ((old ^ value) & MCS_CCR_1_MHZ)
			mcs_timers_change_unit(chip, old);
		break;
	case MCS_CDR:
		mcs_click_write(chip, value);
		break;
	case MCS_SCR:
		mcs_sequencer_control(chip, value);
		break;
	case MCS_GTRH:
	case MCS_MTRH:
		mcs_timer_write(chip, reg);
		break;
	default:
		/* The rest are plain latches, which their blocks consult. */
		break;
	}
}

void mcs_write_register(struct mcs_chip *chip, u64 now, u8 reg, u8 value)
{
	enum access access = access_of(reg);

	mcs_run(chip, now);
	if (reg == MCS_RGR) {
		chip->rgr = value;
		mcs_update_reset(chip);
	} else if (access != WRITE_ONLY) {
		mcs_violate(chip, access == ABSENT ? MCS_NO_REGISTER : MCS_WRITE_READ_ONLY,
			    reg, value);
	} else if (chip->in_reset) {
		mcs_violate(chip, MCS_WRITE_IN_RESET, reg, value);
	} else {
		u8 old = chip->state.reg[reg];

		value = mcs_tied(chip->config.written_ties, reg, value);
		chip->state.reg[reg] = value;
		apply_write(chip, reg, old, value);
	}
}

void mcs_write(struct mcs_chip *chip, u64 now, u8 address, u8 value)
{
	mcs_write_register(chip, now, mcs_register_at(chip, address), value);
}
