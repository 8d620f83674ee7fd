// SPDX-License-Identifier: GPL-2.0-only
/*
 * The host can see an expiry late, but never early. So the prediction follows
 * the earliest sightings, which also tracks the drift between the two crystals.
 */

#include <linux/math64.h>
#include <linux/minmax.h>

#include "time/prediction.h"

#define SAMPLES			4
/* As parts of a period */
#define TOLERANCE_DIVISOR	4
#define STEP_DIVISOR		64

void ym3802_cadence_start(struct ym3802_cadence *cadence, ktime_t first)
{
	*cadence = (struct ym3802_cadence) { .next = first };
}

/* How many times the timer should have expired by @now */
u32 ym3802_cadence_count(const struct ym3802_cadence *cadence, u32 period_ns, ktime_t now)
{
	s64 late = ktime_sub(now, cadence->next) + period_ns / TOLERANCE_DIVISOR;

	return late < 0 ? 0 : div_u64(late, period_ns) + 1;
}

static s64 correction(struct ym3802_cadence *cadence, s64 late, s64 period)
{
	s64 step = div_s64(period, STEP_DIVISOR);

	/* Too far off for drift: the timer has stood still. */
	if (late > period || late * TOLERANCE_DIVISOR < -period) {
		cadence->samples = 0;
		return late;
	}
	cadence->least_late = cadence->samples ? min(cadence->least_late, late) : late;
	if (late >= 0 && ++cadence->samples < SAMPLES)
		return 0;
	cadence->samples = 0;
	return clamp(cadence->least_late, -step, SAMPLES * step);
}

/* Notes that @count expiries were seen at @now. */
void ym3802_cadence_advance(struct ym3802_cadence *cadence, u32 count, u32 period_ns, ktime_t now)
{
	ktime_t last = ktime_add_ns(cadence->next, (u64)(count - 1) * period_ns);

	last = ktime_add(last, correction(cadence, ktime_sub(now, last), period_ns));
	cadence->next = ktime_add_ns(last, period_ns);
}
