// SPDX-License-Identifier: GPL-2.0-only
/*
 * The general timer and the MIDI clock timer. One whose expiry would change
 * nothing has no event, and catches up when it matters again.
 */

#include "blocks.h"

#define MIN_RELOAD	2
#define CLK_SHIFT	4

/* A count unit is 2^@shift ticks of @clock, from a free-running prescaler. */
struct unit {
	const struct mcs_clock *clock;
	u8 shift;
};

static struct unit unit_for(const struct mcs_chip *chip, u8 ccr)
{
	u8 shift = ccr & MCS_CCR_1_MHZ ? 3 : 2;

	if ((u64)chip->clkm.hz << CLK_SHIFT > (u64)chip->clk.hz << shift)
		return (struct unit) { &chip->timer_clk, CLK_SHIFT };
	return (struct unit) { &chip->clkm, shift };
}

static u64 units_now(const struct mcs_chip *chip, u8 ccr)
{
	struct unit unit = unit_for(chip, ccr);

	return mcs_ticks(chip, unit.clock) >> unit.shift;
}

static u32 period(const struct mcs_chip *chip, const struct mcs_timer *timer)
{
	return timer->reload + chip->config.reading.timer_adds_one;
}

/* Does the reloads that were due up to unit @now. */
static void catch_up(const struct mcs_chip *chip, struct mcs_timer *timer, u64 now)
{
	if (!timer->running || timer->expiry > now)
		return;
	timer->running = timer->reload >= MIN_RELOAD;
	if (timer->running)
		timer->expiry = mcs_next_in_series(timer->expiry, period(chip, timer), now);
}

static void schedule_timer(struct mcs_chip *chip, struct mcs_timer *timer, enum mcs_event_id id,
			   bool matters)
{
	u8 ccr = mcs_reg(chip, MCS_CCR);
	struct unit unit = unit_for(chip, ccr);

	if (matters && timer->running)
		catch_up(chip, timer, units_now(chip, ccr));
	if (matters && timer->running)
		mcs_schedule(chip, id, unit.clock, timer->expiry << unit.shift);
	else
		mcs_cancel(chip, id);
}

static void schedule_clock_timer(struct mcs_chip *chip)
{
	schedule_timer(chip, &chip->state.clock_timer, MCS_EVENT_CLOCK_TIMER,
		       (mcs_reg(chip, MCS_DMR) & MCS_DMR_MCFS) == MCS_SOURCE_TIMER &&
		       !chip->config.no_timer_clock);
}

void mcs_timers_schedule(struct mcs_chip *chip)
{
	schedule_timer(chip, &chip->state.general_timer, MCS_EVENT_GENERAL_TIMER,
		       !(chip->state.irq.pending & MCS_IRQ_TIMER) &&
		       !chip->config.no_general_timer);
	schedule_clock_timer(chip);
}

void mcs_general_timer_event(struct mcs_chip *chip)
{
	mcs_irq_raise(chip, MCS_IRQ_TIMER);
}

void mcs_clock_timer_event(struct mcs_chip *chip)
{
	mcs_source_clock(chip, MCS_SOURCE_TIMER);
	schedule_clock_timer(chip);
}

/* Both halves of the value take effect when the high one is written. */
void mcs_timer_write(struct mcs_chip *chip, u8 high_register)
{
	bool general = high_register == MCS_GTRH;
	struct mcs_timer *timer = general ? &chip->state.general_timer : &chip->state.clock_timer;
	u64 now = units_now(chip, mcs_reg(chip, MCS_CCR));
	u8 high = mcs_reg(chip, high_register);

	catch_up(chip, timer, now);
	timer->reload = (high & MCS_TIMER_HIGH) << 8 | mcs_reg(chip, high_register - 1);
	if (timer->reload < MIN_RELOAD)
		mcs_violate(chip, MCS_INHIBITED_VALUE, high_register, high);

	if (high & MCS_LOAD) {
		timer->running = timer->reload >= MIN_RELOAD;
		timer->expiry = now + period(chip, timer);
		if (!general && !chip->config.no_load_clock)
			mcs_source_clock(chip, MCS_SOURCE_TIMER);
	} else if (!timer->running && timer->reload >= MIN_RELOAD) {
		/* The count stands at zero, so the next unit reloads it. */
		timer->running = true;
		timer->expiry = now + 1;
	}
	mcs_timers_schedule(chip);
}

/* The counts stay as they are, and go on at the new pace. */
void mcs_timers_change_unit(struct mcs_chip *chip, u8 old_ccr)
{
	u64 before = units_now(chip, old_ccr);
	u64 after = units_now(chip, mcs_reg(chip, MCS_CCR));

	catch_up(chip, &chip->state.general_timer, before);
	catch_up(chip, &chip->state.clock_timer, before);
	chip->state.general_timer.expiry += after - before;
	chip->state.clock_timer.expiry += after - before;
	mcs_timers_schedule(chip);
}
