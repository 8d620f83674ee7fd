/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A crystal. Events are kept in its ticks and turned into nanoseconds one by
 * one, so rounding never builds up.
 */
#ifndef MCS_CLOCK_H
#define MCS_CLOCK_H

#include "portable.h"

#define MCS_NEVER	(~0ULL)
#define MCS_SECOND	1000000000U

struct mcs_clock {
	u32 hz;		/* 0: not wired */
	bool stopped;
	u64 held;	/* the count at which it stopped */
	u64 missed;	/* ticks that passed while it was stopped */
};

u64 mcs_clock_count(const struct mcs_clock *clock, u64 time);
u64 mcs_clock_time(const struct mcs_clock *clock, u64 tick);
u32 mcs_clock_span(const struct mcs_clock *clock, u32 ticks);
void mcs_clock_stop(struct mcs_clock *clock, u64 now, bool stop);
u64 mcs_next_in_series(u64 first, u32 period, u64 after);

/* The next tick after @tick at which a free-running power-of-two divider wraps. */
static inline u64 mcs_next_multiple(u64 tick, u32 divider)
{
	return (tick | (divider - 1)) + 1;
}

static inline u64 mcs_earlier(u64 a, u64 b)
{
	return a < b ? a : b;
}

static inline u64 mcs_delayed(u64 time, u64 delay)
{
	return time == MCS_NEVER ? MCS_NEVER : time + delay;
}

#endif
