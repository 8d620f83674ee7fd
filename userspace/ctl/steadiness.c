// SPDX-License-Identifier: GPL-2.0-or-later
#include "ctl/steadiness.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/midi.h"

#define MIN_CLOCKS 3
#define PAUSE_SECONDS 0.25 /* twice the period of the slowest tempo */

void steadiness_add(struct steadiness *steadiness, double time)
{
	double *times = steadiness->times;

	if (steadiness->count && time - times[steadiness->count - 1] > PAUSE_SECONDS)
		steadiness->count = 0;
	if (steadiness->count == STEADINESS_CLOCKS)
		memmove(times, times + 1, --steadiness->count * sizeof(*times));
	times[steadiness->count++] = time;
}

bool steadiness_measure(const struct steadiness *steadiness, double *bpm, double *jitter)
{
	double period, earliest = 0, latest = 0;

	if (steadiness->count < MIN_CLOCKS)
		return false;
	period = array_slope(steadiness->times, steadiness->count);
	for (size_t i = 0; i < steadiness->count; i++) {
		const double offset = steadiness->times[i] - steadiness->times[0] - i * period;

		earliest = fmin(earliest, offset);
		latest = fmax(latest, offset);
	}
	*bpm = midi_clock_reciprocal(period);
	*jitter = latest - earliest;
	return period > 0;
}
