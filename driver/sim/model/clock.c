// SPDX-License-Identifier: GPL-2.0-only
/* Conversions between a crystal's ticks and nanoseconds. */

#include "clock.h"

static u64 ticks_since_power_on(const struct mcs_clock *clock, u64 time)
{
	u32 ns;
	u64 seconds = div_u64_rem(time, MCS_SECOND, &ns);

	return seconds * clock->hz + div_u64((u64)ns * clock->hz, MCS_SECOND);
}

/* The number of the last tick at or before @time. */
u64 mcs_clock_count(const struct mcs_clock *clock, u64 time)
{
	if (clock->stopped)
		return clock->held;
	return ticks_since_power_on(clock, time) - clock->missed;
}

/* Rounds up, so that the count at the returned time is @tick. */
u64 mcs_clock_time(const struct mcs_clock *clock, u64 tick)
{
	u64 seconds;
	u32 rest;

	if (!clock->hz || clock->stopped)
		return MCS_NEVER;
	seconds = div_u64_rem(tick + clock->missed, clock->hz, &rest);
	return seconds * MCS_SECOND + div_u64((u64)rest * MCS_SECOND + clock->hz - 1, clock->hz);
}

/* The length of a few ticks in nanoseconds, rounded down. */
u32 mcs_clock_span(const struct mcs_clock *clock, u32 ticks)
{
	return clock->hz ? div_u64((u64)ticks * MCS_SECOND, clock->hz) : 0;
}

void mcs_clock_stop(struct mcs_clock *clock, u64 now, bool stop)
{
	if (stop)
		clock->held = mcs_clock_count(clock, now);
	else if (clock->stopped)
		clock->missed = ticks_since_power_on(clock, now) - clock->held;
	clock->stopped = stop;
}

/* The first of @first, @first + @period, ... that lies beyond @after. */
u64 mcs_next_in_series(u64 first, u32 period, u64 after)
{
	if (first > after)
		return first;
	return first + (div_u64(after - first, period) + 1) * period;
}
