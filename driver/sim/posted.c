// SPDX-License-Identifier: GPL-2.0-only
/*
 * GPIO lines behind a bus that posts writes, as PCIe does. At its worst such a
 * bus holds writes back and then delivers them in a burst. Only a read shows
 * that they have arrived.
 */

#include "sim.h"

#define BURST_SPACING_NS	50

void sim_posted_arrive(struct sim_board *board)
{
	struct sim_gpio *gpio = &board->gpio;
	struct sim_levels levels;

	if (!kfifo_get(&gpio->posted, &levels))
		return;
	sim_pins_drive(board, board->now, levels);
	sim_wires_update(board);
	if (!kfifo_is_empty(&gpio->posted))
		board->due[SIM_EVENT_POSTED] = board->now + BURST_SPACING_NS;
}

/* Stalls the caller until all its writes have arrived. */
void sim_posted_flush(struct sim_board *board)
{
	if (kfifo_is_empty(&board->gpio.posted))
		return;
	sim_catch_up(board);
	if (board->due[SIM_EVENT_POSTED] != MCS_NEVER)
		board->due[SIM_EVENT_POSTED] = min(board->due[SIM_EVENT_POSTED],
						   board->now + BURST_SPACING_NS);
	while (!kfifo_is_empty(&board->gpio.posted)) {
		board->entered = ktime_get();
		sim_catch_up(board);
	}
	sim_settle(board);
}

void sim_posted_write(struct sim_board *board, struct sim_levels levels)
{
	struct sim_gpio *gpio = &board->gpio;

	if (kfifo_is_full(&gpio->posted))
		sim_posted_flush(board);
	sim_catch_up(board);
	if (kfifo_is_empty(&gpio->posted))
		board->due[SIM_EVENT_POSTED] = board->now + board->config->posted_ns;
	kfifo_put(&gpio->posted, levels);
	sim_settle(board);
}
