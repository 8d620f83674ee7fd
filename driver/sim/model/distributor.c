// SPDX-License-Identifier: GPL-2.0-only
/* The MIDI clock controller: the message detector, FIFO-IRx and the distributor. */

#include "blocks.h"

/* Returns false if FIFO-ITx had no room for the clock. */
static bool distribute_clock(struct mcs_chip *chip)
{
	mcs_sequencer_clock(chip);
	mcs_pulses_clock(chip);
	return !(mcs_reg(chip, MCS_DMR) & MCS_DMR_MCE) || mcs_tx_realtime(chip, MCS_MIDI_CLOCK);
}

u8 mcs_message_peek(const struct mcs_chip *chip)
{
	const struct mcs_queue *messages = &chip->state.messages;

	return messages->count ? messages->bytes[messages->head] : 0;
}

/* Clocks leave FIFO-IRx by themselves. Anything else waits there for the host. */
static void serve_new_head(struct mcs_chip *chip)
{
	while (mcs_message_peek(chip) == MCS_MIDI_CLOCK) {
		mcs_queue_pop(&chip->state.messages);
		mcs_irq_raise_clock(chip);
		if (!(mcs_reg(chip, MCS_DMR) & MCS_DMR_MCDS))
			distribute_clock(chip);
	}
	if (chip->state.messages.count)
		mcs_irq_raise(chip, MCS_IRQ_MESSAGE);
}

static void push_message(struct mcs_chip *chip, u8 message)
{
	mcs_queue_push(&chip->state.messages, MCS_REALTIME_DEPTH, message);
	if (chip->state.messages.count == 1)
		serve_new_head(chip);
}

void mcs_message_pop(struct mcs_chip *chip)
{
	if (!chip->state.messages.count)
		return;
	mcs_queue_pop(&chip->state.messages);
	serve_new_head(chip);
}

void mcs_source_clock(struct mcs_chip *chip, enum mcs_clock_source source)
{
	if ((mcs_reg(chip, MCS_DMR) & MCS_DMR_MCFS) == source)
		push_message(chip, MCS_MIDI_CLOCK);
}

void mcs_detect_message(struct mcs_chip *chip, u8 byte)
{
	if (byte == MCS_MIDI_CLOCK)
		mcs_source_clock(chip, MCS_SOURCE_MIDI);
	else if (byte > MCS_MIDI_CLOCK && byte < MCS_MIDI_SENSING &&
		 (mcs_reg(chip, MCS_DMR) & MCS_DMR_CDE))
		push_message(chip, byte);
}

static void distribute_transport(struct mcs_chip *chip, u8 targets, u8 message)
{
	u8 stop = chip->config.reading.stop_is_fb ? MCS_MIDI_CONTINUE : MCS_MIDI_STOP;
	enum mcs_transport transport = MCS_START;

	if (message != MCS_MIDI_START)
		transport = message == stop ? MCS_STOP : MCS_CONTINUE;

	if (targets & MCS_DCR_SYNC)
		mcs_sync_transport(chip, transport);
	if (targets & MCS_DCR_CLICK)
		mcs_click_transport(chip, transport);
	if (targets & MCS_DCR_PLAYBACK)
		mcs_playback_transport(chip, transport);
	if (targets & MCS_DCR_RECORDING)
		mcs_recording_transport(chip, transport);
}

void mcs_distribute_request(struct mcs_chip *chip, u8 value)
{
	u8 message = value | MCS_MIDI_CLOCK;

	if (message >= MCS_MIDI_SENSING) {
		mcs_violate(chip, MCS_INHIBITED_VALUE, MCS_DCR, value);
		return;
	}
	if (message == MCS_MIDI_CLOCK) {
		if ((mcs_reg(chip, MCS_DMR) & MCS_DMR_MCDS) && !distribute_clock(chip))
			mcs_violate(chip, MCS_FIFO_FULL, MCS_DCR, value);
		return;
	}
	if ((value & MCS_DCR_TX) && !mcs_tx_realtime(chip, message))
		mcs_violate(chip, MCS_FIFO_FULL, MCS_DCR, value);
	if (message >= MCS_MIDI_START && message <= MCS_MIDI_STOP)
		distribute_transport(chip, value, message);
}
