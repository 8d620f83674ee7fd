// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/fine_time.h"

#include <math.h>

#include "common/midi.h"

#define TOLERANCE 0.25 /* of a period, within which the device's ticks are good enough */

void fine_time_restart(struct fine_time *fine)
{
	fine->restarts = true;
	fine->end_tick = 0;
}

static double period_at(const struct fine_time *fine, const struct moment *moment)
{
	return fine->period ? fine->period : moment->usual_period;
}

bool fine_time_hear_clock(struct fine_time *fine, struct moment clock, bool runs)
{
	const double interval = clock.time - fine->last_clock, period = period_at(fine, &clock);
	const bool is_odd = fine->restarts && runs && fabs(interval - period) > TOLERANCE * period;

	if (!fine->restarts && interval < midi_clock_reciprocal(MIDI_MIN_BPM) * (1 + TOLERANCE))
		fine->period = interval;
	fine->last_clock = clock.time;
	fine->restarts = false;
	if (is_odd) {
		fine->from = clock;
		fine->end_tick = clock.tick + clock.ticks_per_clock;
	}
	return is_odd;
}

void fine_time_hear_alarm(struct fine_time *fine, struct moment alarm)
{
	fine->from = alarm;
	fine->end_tick = alarm.tick + 1;
}

double fine_time_due(const struct fine_time *fine, double position)
{
	const struct moment *from = &fine->from;

	if (position >= fine->end_tick)
		return INFINITY;
	return from->time + (position - from->tick) * period_at(fine, from) / from->ticks_per_clock;
}
