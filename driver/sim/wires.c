// SPDX-License-Identifier: GPL-2.0-only
/* The board's wires: where each pin of the chip leads, and what faults do on the way. */

#include <linux/bitops.h>

#include "sim.h"

#define JACKS	(MCS_OUT_TXF | MCS_OUT_CARRIER | MCS_OUT_SYNC | MCS_OUT_CLICK)

static void follow_outputs(struct sim_board *board)
{
	u8 outputs = mcs_outputs(&board->chip);
	u8 changed = outputs ^ board->outputs;

	if (!changed)
		return;
	if (changed & JACKS) {
		sim_pcm_capture(board);
		board->stats[SIM_SYNC_PULSES] += !!(changed & outputs & MCS_OUT_SYNC);
		board->stats[SIM_CLICK_PULSES] += !!(changed & outputs & MCS_OUT_CLICK);
	}
	board->outputs = outputs;
	if (changed & MCS_OUT_TXD) {
		sim_vcd_record(board, outputs & MCS_OUT_TXD);
		sim_far_end_txd(board, outputs & MCS_OUT_TXD);
	}
	if (changed & MCS_OUT_IRQ)
		sim_irq_request_changed(board, outputs & MCS_OUT_IRQ);
}

/* MIDI is a current loop: whoever sends a space wins. */
static bool rxd_level(const struct sim_board *board)
{
	return !board->far_end.space && !board->wires.rxd_noise &&
	       !sim_knob(board, SIM_RXD_BREAK_MS) &&
	       (!sim_knob(board, SIM_LOOPBACK) || (board->outputs & MCS_OUT_TXD));
}

/* To be called whenever a level may have changed. */
void sim_wires_update(struct sim_board *board)
{
	struct mcs_chip *chip = &board->chip;
	bool rxf = board->wires.tape != board->wires.rxf_noise;

	if (rxf != chip->rxf)
		mcs_set_rxf(chip, board->now, rxf);
	follow_outputs(board);
	while (rxd_level(board) != chip->rxd) {
		mcs_set_rxd(chip, board->now, !chip->rxd);
		follow_outputs(board);
	}
}

/* What becomes of @byte on the data lines, in either direction. */
u8 sim_wires_carry(struct sim_board *board, u8 byte)
{
	u32 noise = sim_knob(board, SIM_DATA_NOISE);
	u8 swap = sim_knob(board, SIM_DATA_SWAP);
	u8 carried = byte;

	if (swap && hweight8(byte & swap) == 1)
		carried ^= swap;
	if (noise && !(prandom_u32_state(&board->random) % noise))
		carried ^= BIT(prandom_u32_state(&board->random) % BITS_PER_BYTE);
	carried &= ~sim_knob(board, SIM_DATA_STUCK_LOW);
	carried |= sim_knob(board, SIM_DATA_STUCK_HIGH);
	if (carried != byte)
		board->host_misled = true;
	return carried;
}

void sim_wires_break_end(struct sim_board *board)
{
	board->knobs[SIM_RXD_BREAK_MS].value = 0;
	sim_wires_update(board);
}

static void flip_noise(struct sim_board *board, bool *level, u32 rate, enum sim_event event)
{
	*level = rate && !*level;
	board->due[event] = MCS_NEVER;
	if (rate)
		board->due[event] = board->now + 1 +
				    prandom_u32_state(&board->random) % (2 * (MCS_SECOND / rate));
	sim_wires_update(board);
}

void sim_wires_rxd_noise(struct sim_board *board)
{
	flip_noise(board, &board->wires.rxd_noise, sim_knob(board, SIM_RXD_NOISE),
		   SIM_EVENT_RXD_NOISE);
}

void sim_wires_rxf_noise(struct sim_board *board)
{
	flip_noise(board, &board->wires.rxf_noise, sim_knob(board, SIM_RXF_NOISE),
		   SIM_EVENT_RXF_NOISE);
}
