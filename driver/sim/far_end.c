// SPDX-License-Identifier: GPL-2.0-only
/* The UART at the far end of the MIDI cables. It takes on the chip's settings at each frame. */

#include <sound/asoundef.h>

#include "sim.h"

/* The board may come late to the end of this many frames. */
#define LOW_WATER	2

void sim_far_end_init(struct sim_board *board)
{
	board->far_end.clkm.hz = board->config->chip.clkm_hz;
	board->far_end.clkf.hz = board->config->chip.clkf_hz;
	INIT_KFIFO(board->far_end.received);
	INIT_KFIFO(board->far_end.unsent);
}

static const struct mcs_clock *clock_for(const struct sim_far_end *far,
					 const struct mcs_format *format)
{
	return format->from_clkf ? &far->clkf : &far->clkm;
}

static void begin_receiving(struct sim_board *board)
{
	const struct mcs_format *format = mcs_txd_format(&board->chip);
	struct sim_far_end *far = &board->far_end;
	const struct mcs_clock *clock = clock_for(far, format);
	u64 tick = mcs_clock_count(clock, board->now);

	if (!clock->hz)
		return;
	mcs_sampler_begin(&far->sampler, format, tick);
	board->due[SIM_EVENT_SAMPLE] = mcs_clock_time(clock, tick + mcs_last_sample(format));
	far->frame_end = mcs_clock_time(clock, tick + format->length * format->divider);
}

void sim_far_end_txd(struct sim_board *board, bool level)
{
	struct sim_far_end *far = &board->far_end;
	struct mcs_sampler *sampler = &far->sampler;

	if (sampler->busy) {
		u64 tick = mcs_clock_count(clock_for(far, &sampler->format), board->now);

		mcs_sampler_edge(sampler, tick, level);
		if (!sampler->busy)
			board->due[SIM_EVENT_SAMPLE] = MCS_NEVER;
	} else if (!level) {
		begin_receiving(board);
	}
}

/* The middle of the last stop bit */
void sim_far_end_sample(struct sim_board *board)
{
	struct sim_far_end *far = &board->far_end;
	struct mcs_character character = mcs_sampler_finish(&far->sampler,
							    board->outputs & MCS_OUT_TXD);

	if (!far->sampler.bits) {
		board->stats[SIM_TXD_BREAKS]++;
	} else if (character.framing_error || character.parity_errors) {
		board->stats[SIM_TXD_ERRORS]++;
	} else {
		far->last_received = character.data;
		board->due[SIM_EVENT_DELIVER] = far->frame_end;
	}
}

void sim_far_end_deliver(struct sim_board *board)
{
	struct sim_far_end *far = &board->far_end;

	if (!kfifo_put(&far->received, far->last_received))
		board->stats[SIM_FAR_END_DROPPED]++;
	if (far->last_received == MIDI_CMD_COMMON_CLOCK)
		sim_history_add(&board->txd_clocks, board->now);
	board->stats[SIM_TXD_BYTES]++;
	far->needs_alsa = true;
}

/* Taking many bytes at a time spares the writer a wake-up for each, but delays a slow drain. */
unsigned int sim_far_end_room(struct sim_board *board)
{
	struct sim_far_end *far = &board->far_end;

	if (kfifo_len(&far->unsent) > LOW_WATER)
		return 0;
	return mcs_rxd_format(&board->chip)->from_clkf ? 1 : kfifo_avail(&far->unsent);
}

static void begin_sending(struct sim_board *board)
{
	const struct mcs_format *format = mcs_rxd_format(&board->chip);
	struct sim_far_end *far = &board->far_end;
	u8 length = format->length, byte;
	u32 bits;

	if (!kfifo_get(&far->unsent, &byte))
		return;
	bits = mcs_frame_encode(format, byte);
	if (format->parity_bits && sim_knob_take(board, SIM_RX_PARITY_ERROR))
		bits ^= BIT(1 + format->data_bits);
	if (sim_knob_take(board, SIM_RX_FRAMING_ERROR)) {
		/* The stop bit comes one bit late, so that the next start bit has its edge. */
		bits ^= BIT(length - 1) | BIT(length);
		length++;
	}
	far->send_clock = clock_for(far, format);
	mcs_shifter_load(&far->shifter, bits, length, format->divider,
			 mcs_clock_count(far->send_clock, board->now));
	far->space = true;
	board->stats[SIM_RXD_BYTES]++;
	far->needs_alsa |= kfifo_len(&far->unsent) <= LOW_WATER;
}

void sim_far_end_send(struct sim_board *board)
{
	struct sim_far_end *far = &board->far_end;

	if (far->shifter.busy)
		far->space = !mcs_shifter_step(&far->shifter);
	if (!far->shifter.busy && clock_for(far, mcs_rxd_format(&board->chip))->hz)
		begin_sending(board);

	if (far->shifter.busy)
		board->due[SIM_EVENT_SEND] = mcs_clock_time(far->send_clock,
							    mcs_shifter_next(&far->shifter));
	else
		far->needs_alsa = true;
	sim_wires_update(board);
}

void sim_far_end_queue(struct sim_board *board, const u8 *bytes, unsigned int count)
{
	kfifo_in(&board->far_end.unsent, bytes, count);
	if (!board->far_end.shifter.busy)
		sim_far_end_send(board);
}

static u64 receive_deadline(const struct sim_board *board)
{
	const struct sim_far_end *far = &board->far_end;

	if (!far->sampler.busy || board->due[SIM_EVENT_DELIVER] != MCS_NEVER)
		return board->due[SIM_EVENT_DELIVER];
	/* If the reader takes timestamps, leave no work for the instant that it stamps. */
	if (READ_ONCE(far->stamped))
		return board->due[SIM_EVENT_SAMPLE];
	return far->frame_end;
}

static u64 send_deadline(const struct sim_board *board)
{
	const struct sim_far_end *far = &board->far_end;
	u64 end = mcs_shifter_end(&far->shifter);

	if (!far->shifter.busy)
		return MCS_NEVER;
	/* With a byte waiting, nobody cares that this frame ends and the next begins. */
	if (!kfifo_is_empty(&far->unsent))
		end += (end - far->shifter.start) - far->shifter.divider / 2;
	return min(mcs_clock_time(far->send_clock, end),
		   mcs_rxd_deadline(&board->chip, board->due[SIM_EVENT_SEND]));
}

u64 sim_far_end_deadline(const struct sim_board *board)
{
	return min(receive_deadline(board), send_deadline(board));
}
