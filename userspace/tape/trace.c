// SPDX-License-Identifier: GPL-2.0-or-later
#include "tape/trace.h"

#include <math.h>

#define PEAK_POWER 2.1F /* times the mean; noise and music exceed it in 2 % of the time or more */
#define MAX_KEYED_PEAKS 0.006F
#define MIN_KEYED_LEAP 0.05F
#define MIN_LIKENESS 0.6F

/* Each point spans two steps. Counting whole turns, unlike averaging, is not biased by noise. */
void trace_take(struct trace *trace, const struct phasor *block, size_t size, double rate,
		double step_seconds)
{
	const size_t step = lround(rate * step_seconds);
	float angle = atan2f(block->im, block->re), last_turns = 0, last_energy = 0;

	trace->step = step;
	trace->count = 0;
	for (size_t at = 0; at + step < size && trace->count < TRACE_MAX_POINTS; at += step) {
		const float end_angle = atan2f(block[at + step].im, block[at + step].re);
		float turns, energy = 0;
		int wraps = 0;

		for (const struct phasor *z = block + at; z < block + at + step; z++) {
			const int was_below = !!signbit(z[0].im), is_below = !!signbit(z[1].im);
			const int forward = z[0].re * z[1].im > z[0].im * z[1].re;

			wraps += (is_below - was_below) * (forward == is_below);
			energy += z->re * z->re + z->im * z->im;
		}
		turns = wraps + (end_angle - angle) / (float)(2 * M_PI);
		if (at) {
			trace->hz[trace->count] = (turns + last_turns) * rate / (2 * step);
			trace->power[trace->count++] = (energy + last_energy) / (2 * step);
		}
		angle = end_angle;
		last_turns = turns;
		last_energy = energy;
	}
}

float trace_mean_power(const struct trace *trace)
{
	float sum = 0;

	for (size_t i = 0; i < trace->count; i++)
		sum += trace->power[i];
	return trace->count ? sum / trace->count : 0;
}

bool trace_is_keyed(const struct trace *trace)
{
	const float mean = trace_mean_power(trace);
	float leaps = 0, hz = 0;
	size_t peaks = 0;

	for (size_t i = 2; i < trace->count; i++) {
		peaks += trace->power[i] >= PEAK_POWER * mean;
		leaps += fabsf(trace->hz[i] - trace->hz[i - 2]);
		hz += trace->hz[i];
	}
	return leaps > MIN_KEYED_LEAP * hz && peaks < MAX_KEYED_PEAKS * trace->count;
}

/* The best correlation of the power with itself, about that many points later. */
static float likeness_after(const struct trace *trace, float mean, size_t points)
{
	float best = 0;

	for (size_t lag = points - 1; lag <= points + 1; lag++) {
		float product = 0, square = 0;

		for (size_t i = lag; i < trace->count; i++) {
			const float now = trace->power[i] - mean,
				    then = trace->power[i - lag] - mean;

			product += now * then;
			square += (now * now + then * then) / 2;
		}
		if (product > best * square)
			best = product / square;
	}
	return best;
}

bool trace_has_period(const struct trace *trace, double points)
{
	const float mean = trace_mean_power(trace);

	return points >= 4 && 4 * points < trace->count &&
	       likeness_after(trace, mean, lround(points)) > MIN_LIKENESS &&
	       likeness_after(trace, mean, lround(points / 2)) < MIN_LIKENESS;
}
