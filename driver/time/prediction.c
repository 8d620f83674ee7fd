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

void ym3802_prediction_start(struct ym3802_prediction *prediction, ktime_t first)
{
	*prediction = (struct ym3802_prediction) { .next = first };
}

/* How many times the timer should have expired by @now */
u32 ym3802_prediction_count(const struct ym3802_prediction *prediction, u32 period_ns, ktime_t now)
{
	s64 late = ktime_sub(now, prediction->next) + period_ns / TOLERANCE_DIVISOR;

	return late < 0 ? 0 : div_u64(late, period_ns) + 1;
}

static s64 correction(struct ym3802_prediction *prediction, s64 late, s64 period)
{
	s64 step = div_s64(period, STEP_DIVISOR);

	/* Too far off for drift: the timer has stood still. */
	if (late > period || late * TOLERANCE_DIVISOR < -period) {
		prediction->samples = 0;
		return late;
	}
	prediction->least_late = prediction->samples ? min(prediction->least_late, late) : late;
	if (late >= 0 && ++prediction->samples < SAMPLES)
		return 0;
	prediction->samples = 0;
	return clamp(prediction->least_late, -step, SAMPLES * step);
}

/* Notes that @count expiries were seen at @now. */
void ym3802_prediction_advance(struct ym3802_prediction *prediction, u32 count, u32 period_ns,
			       ktime_t now)
{
	ktime_t last = ktime_add_ns(prediction->next, (u64)(count - 1) * period_ns);

	last = ktime_add(last, correction(prediction, ktime_sub(now, last), period_ns));
	prediction->next = ktime_add_ns(last, period_ns);
}
