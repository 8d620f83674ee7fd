// SPDX-License-Identifier: GPL-2.0-only
/* The chip as a whole: its event list, its reset and its output pins. */

#include "blocks.h"

#define RESET_TCLK	32
/* Events that nobody is waiting for pile up for no longer than this. */
#define BACKLOG_NS	2000000

static void (*const handlers[MCS_EVENTS])(struct mcs_chip *chip) = {
	[MCS_EVENT_TX] = mcs_tx_event,
	[MCS_EVENT_RX] = mcs_rx_event,
	[MCS_EVENT_BREAK] = mcs_break_event,
	[MCS_EVENT_IDLE] = mcs_idle_event,
	[MCS_EVENT_OFFLINE] = mcs_offline_event,
	[MCS_EVENT_GENERAL_TIMER] = mcs_general_timer_event,
	[MCS_EVENT_COUNT] = mcs_count_event,
	[MCS_EVENT_CLOCK_TIMER] = mcs_clock_timer_event,
	[MCS_EVENT_SYNC_END] = mcs_sync_end_event,
	[MCS_EVENT_CLICK_END] = mcs_click_end_event,
	[MCS_EVENT_MODULATOR] = mcs_modulator_event,
	[MCS_EVENT_DEMODULATOR] = mcs_demodulator_event,
};

static void set_time(struct mcs_chip *chip, enum mcs_event_id id, u64 time)
{
	if (id == chip->first_event || time <= chip->events[chip->first_event].time)
		chip->first_event_stale = true;
	chip->events[id].time = time;
}

void mcs_schedule(struct mcs_chip *chip, enum mcs_event_id id, const struct mcs_clock *clock,
		  u64 tick)
{
	chip->events[id].clock = clock;
	chip->events[id].tick = tick;
	set_time(chip, id, mcs_clock_time(clock, tick));
}

/* The event keeps its tick, from which its handler counts on. */
void mcs_cancel(struct mcs_chip *chip, enum mcs_event_id id)
{
	chip->events[id].clock = NULL;
	set_time(chip, id, MCS_NEVER);
}

u64 mcs_next_event(struct mcs_chip *chip)
{
	if (chip->first_event_stale) {
		u64 first = MCS_NEVER;
		int id;

		for (id = 0; id < MCS_EVENTS; id++) {
			if (chip->events[id].time < first) {
				first = chip->events[id].time;
				chip->first_event = id;
			}
		}
		chip->first_event_stale = false;
	}
	return chip->events[chip->first_event].time;
}

void mcs_run(struct mcs_chip *chip, u64 now)
{
	while (mcs_next_event(chip) <= now) {
		enum mcs_event_id id = chip->first_event;

		chip->now = chip->events[id].time;
		mcs_cancel(chip, id);
		handlers[id](chip);
	}
	chip->now = now;
}

static bool timer_clock_is_awaited(const struct mcs_chip *chip)
{
	u8 dmr = mcs_reg(chip, MCS_DMR);
	u8 irqs = MCS_IRQ_CLOCK;

	if (!(dmr & MCS_DMR_MCDS)) {
		if (dmr & MCS_DMR_MCE)
			return true;
		irqs |= MCS_IRQ_PLAYBACK | MCS_IRQ_RECORDING;
	}
	return mcs_reg(chip, MCS_IER) & irqs;
}

/* The next time at which /IRQ may fall, or a frame on TxD may begin or end. */
u64 mcs_deadline(struct mcs_chip *chip)
{
	u64 deadline = mcs_delayed(mcs_next_event(chip), BACKLOG_NS);
	int id;

	for (id = MCS_EVENT_RX; id <= MCS_EVENT_GENERAL_TIMER; id++)
		deadline = mcs_earlier(deadline, chip->events[id].time);
	if (timer_clock_is_awaited(chip))
		deadline = mcs_earlier(deadline, chip->events[MCS_EVENT_CLOCK_TIMER].time);
	if (chip->events[MCS_EVENT_TX].clock)
		deadline = mcs_earlier(deadline, mcs_tx_deadline(chip));
	if (chip->events[MCS_EVENT_COUNT].clock)
		deadline = mcs_earlier(deadline, mcs_sequencer_deadline(chip));
	if (chip->events[MCS_EVENT_DEMODULATOR].clock)
		deadline = mcs_earlier(deadline, mcs_demodulator_deadline(chip));
	return deadline;
}

static void cancel_all(struct mcs_chip *chip)
{
	int id;

	for (id = 0; id < MCS_EVENTS; id++)
		mcs_cancel(chip, id);
}

static void clear_state(struct mcs_chip *chip)
{
	cancel_all(chip);
	memset(&chip->state, 0, sizeof(chip->state));
	mcs_clone_reset(chip);
	mcs_tx_reset(chip);
	mcs_rx_reset(chip);
	mcs_sequencer_reset(chip);
	if (chip->in_reset)
		cancel_all(chip);
}

/* Follows the two sources of reset: the /IC pin and the IC bit. */
void mcs_update_reset(struct mcs_chip *chip)
{
	bool wanted = chip->ic_low || (chip->rgr & MCS_RGR_IC);

	if (wanted == chip->in_reset)
		return;
	chip->in_reset = wanted;
	if (wanted)
		chip->reset_start = chip->now;
	else if (chip->now - chip->reset_start < mcs_clock_span(&chip->clk, RESET_TCLK))
		mcs_violate(chip, MCS_RESET_SHORT, MCS_RGR, chip->rgr);
	clear_state(chip);
}

void mcs_lose_power(struct mcs_chip *chip, u64 now)
{
	mcs_run(chip, now);
	chip->rgr = 0;
	chip->in_reset = chip->ic_low;
	clear_state(chip);
}

void mcs_init(struct mcs_chip *chip, const struct mcs_config *config)
{
	memset(chip, 0, sizeof(*chip));
	chip->config = *config;
	chip->clk.hz = config->clk_hz;
	chip->timer_clk.hz = config->clk_hz;
	chip->clkm.hz = config->clkm_hz;
	chip->clkf.hz = config->clkf_hz;
	chip->rxd = true;
	mcs_bus_init(chip);
	clear_state(chip);
}

/* CLK goes on, so the registers still answer. */
void mcs_stop_clocks(struct mcs_chip *chip, u64 now, bool stop)
{
	int id;

	mcs_run(chip, now);
	mcs_clock_stop(&chip->clkm, now, stop);
	mcs_clock_stop(&chip->clkf, now, stop);
	mcs_clock_stop(&chip->timer_clk, now, stop);
	for (id = 0; id < MCS_EVENTS; id++) {
		if (chip->events[id].clock)
			mcs_schedule(chip, id, chip->events[id].clock, chip->events[id].tick);
	}
}

static bool txd_level(const struct mcs_chip *chip)
{
	u8 trr = mcs_reg(chip, MCS_TRR);

	if (trr & MCS_TRR_THRU)
		return chip->rxd;
	return (trr & MCS_RATE_FSK) || mcs_tx_level(chip);
}

u8 mcs_outputs(const struct mcs_chip *chip)
{
	const struct mcs_state *state = &chip->state;
	u8 outputs = 0;

	if (txd_level(chip))
		outputs |= MCS_OUT_TXD;
	if (mcs_modulator_running(chip))
		outputs |= MCS_OUT_CARRIER | (state->modulator.high ? MCS_OUT_TXF : 0);
	if (state->pulses.sync_high)
		outputs |= MCS_OUT_SYNC;
	if (state->pulses.click_high && (mcs_reg(chip, MCS_CCR) & MCS_CCR_OUTPUT))
		outputs |= MCS_OUT_CLICK;
	if (mcs_irq_active(chip))
		outputs |= MCS_OUT_IRQ;
	return outputs;
}

u8 mcs_port(const struct mcs_chip *chip)
{
	u8 driven = mcs_reg(chip, MCS_EDR);

	return (mcs_reg(chip, MCS_EOR) & driven) | (chip->port_in & ~driven);
}

const struct mcs_format *mcs_rxd_format(const struct mcs_chip *chip)
{
	return &chip->state.rx.format;
}

const struct mcs_format *mcs_txd_format(const struct mcs_chip *chip)
{
	if (mcs_reg(chip, MCS_TRR) & MCS_TRR_THRU)
		return &chip->state.rx.format;
	return &chip->state.tx.format;
}
