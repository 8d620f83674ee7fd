// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Silence may be a dropout or the end, so the clock coasts for a while. A pulse that comes on the
 * grid after a gap counts for those that were lost.
 */
#include "alsa/sync/pulse_clock.h"

#include <math.h>

#define MAX_DROPOUT 0.5
#define HEARING_TIME 0.02
#define GRID_SLACK 0.1	/* of a period */
#define GRID_DRIFT 0.02 /* and more for each period of a gap */
#define MAX_SLOWING 2.5 /* a longer gap that is off the grid ends the song */
#define STEP_SHARE 0.05 /* a larger change of the period is taken at once */
#define SMOOTHING 0.06	/* seconds of pulses */
#define SLOWEST_BEAT (1.2 * 60 / MIDI_MIN_BPM)

static void send(struct pulse_clock *clock, enum midi_status status, double time)
{
	clock->last_cue = fmax(time, clock->last_cue);
	clock->handler(clock->context, &(struct cue){ .status = status, .time = clock->last_cue });
}

void pulse_clock_stop(struct pulse_clock *clock, double time)
{
	if (clock->running)
		send(clock, MIDI_STOP, time);
	clock->running = false;
}

static void start(struct pulse_clock *clock, double time)
{
	pulse_clock_stop(clock, time);
	send(clock, MIDI_START, time);
	clock->running = true;
	clock->pulse = clock->last_step = clock->next_clock = 0;
	clock->time = time;
}

/* How many periods a gap holds, or 0 if it is off the grid. */
static int64_t count_periods(const struct pulse_clock *clock, double gap)
{
	const double periods = gap / clock->period, whole = round(periods);

	return clock->pulse && fabs(periods - whole) < GRID_SLACK + GRID_DRIFT * whole ? whole : 0;
}

void pulse_clock_hear(struct pulse_clock *clock, double time)
{
	const double gap = time - clock->time;
	int64_t step = clock->running ? count_periods(clock, gap) : 0;

	if (!clock->running || (!step && clock->pulse && gap > MAX_SLOWING * clock->period)) {
		start(clock, time);
		return;
	}
	/* The same gap twice is a slower tempo, and the first hid no pulses either. */
	if (step > 1 && step == clock->last_step) {
		clock->pulse -= step - 1;
		step = 0;
	}
	if (!step || (step == 1 && fabs(gap / clock->period - 1) > STEP_SHARE))
		clock->period = gap;
	else
		clock->period += (gap / step - clock->period) * fmin(gap / SMOOTHING, 1);
	clock->pulse += step ?: 1;
	clock->last_step = step;
	clock->time = time;
}

/* A little after the pulse that follows the longest dropout */
static double end_time(const struct pulse_clock *clock)
{
	if (!clock->pulse)
		return clock->time + SLOWEST_BEAT / clock->ppq;
	return clock->time + HEARING_TIME +
	       (floor(MAX_DROPOUT / clock->period + GRID_SLACK) + 2 + 2 * GRID_SLACK) *
		       clock->period;
}

/* While the tempo is only a guess, no clock may pass the second pulse. */
static double next_due(const struct pulse_clock *clock)
{
	const double pulses =
		(double)clock->next_clock * clock->ppq / MIDI_CLOCKS_PER_QUARTER - clock->pulse;
	const double due = clock->time + pulses * clock->period;

	return (clock->pulse || pulses < 1) && due < end_time(clock) ? due : INFINITY;
}

double pulse_clock_run(struct pulse_clock *clock, double now)
{
	if (!clock->running)
		return INFINITY;
	for (; next_due(clock) - clock->notice <= now; clock->next_clock++)
		send(clock, MIDI_CLOCK, next_due(clock));
	if (now < end_time(clock))
		return fmin(next_due(clock) - clock->notice, end_time(clock));
	pulse_clock_stop(clock, now);
	return INFINITY;
}
