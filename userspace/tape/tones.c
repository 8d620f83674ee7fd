// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The block is reduced to a trace of frequency and power. The commonest frequency is one tone. The
 * other may sound for a hundredth of the time, so it is found from the trace's excursions.
 */
#include "tape/tones.h"

#include <math.h>

#include "common/array.h"

#define STEP_SECONDS 0.0005
#define MAX_POINTS 1200
#define BIN_HZ 50
#define BINS 112
#define MIN_TONE_HZ 450
#define MIN_POWER 1e-12F
#define TONE_TOLERANCE 0.12F
#define MIN_TONE_RATIO 1.2F
#define MIN_EXCURSION_POINTS 3 /* a click of noise spoils two */
#define MIN_EXCURSIONS 3
#define MAX_UNSTEADINESS 0.45F
#define MIN_SHARE 0.55F	 /* of the power, in the two tones */
#define SURE_SHARE 0.75F /* more than noise alone ever has */

struct trace {
	float hz[MAX_POINTS];
	float power[MAX_POINTS];
	size_t count;
};

/* Each point spans two steps. Counting whole turns, unlike averaging, is not biased by noise. */
static void make_trace(const struct phasor *block, size_t size, double rate, struct trace *trace)
{
	const size_t step = lround(rate * STEP_SECONDS);
	float angle = atan2f(block->im, block->re), last_turns = 0, last_energy = 0;

	trace->count = 0;
	for (size_t at = 0; at + step < size && trace->count < MAX_POINTS; at += step) {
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

static float strongest_frequency(const struct trace *trace)
{
	float bins[BINS + 2] = { 0 }, most = 0;
	size_t best = 0;

	for (size_t i = 0; i < trace->count; i++)
		if (trace->hz[i] >= MIN_TONE_HZ && trace->hz[i] < BINS * BIN_HZ)
			bins[(size_t)(trace->hz[i] / BIN_HZ)] += trace->power[i];
	for (size_t i = 1; i <= BINS; i++) {
		const float power = bins[i - 1] + 2 * bins[i] + bins[i + 1];

		if (power > most) {
			most = power;
			best = i;
		}
	}
	return (best + 0.5F) * BIN_HZ;
}

static bool is_near(float hz, float tone_hz)
{
	return fabsf(hz - tone_hz) < TONE_TOLERANCE * tone_hz;
}

/* Weighs each point by its power, so that the silence of a dropout does not count. */
static bool measure_main_tone(const struct trace *trace, float guess, struct tone *tone,
			      float *unsteadiness)
{
	double weight = 0, hz = 0, squares = 0, cubes = 0;

	for (size_t i = 0; i < trace->count; i++) {
		const double power = trace->power[i];

		if (!is_near(trace->hz[i], guess))
			continue;
		weight += power;
		hz += power * trace->hz[i];
		squares += power * power;
		cubes += power * power * power;
	}
	if (weight < MIN_POWER)
		return false;
	tone->hz = hz / weight;
	tone->amplitude = sqrt(squares / weight);
	*unsteadiness = sqrt(fmax(cubes * weight / (squares * squares) - 1, 0));
	return *unsteadiness < MAX_UNSTEADINESS;
}

/* Of the main tone's power: as low as the hiss allows, since dull tape weakens the high tone. */
static float audible_share(float unsteadiness)
{
	return fminf(fmaxf(10 * unsteadiness * unsteadiness, 0.02F), 0.15F);
}

/* Returns how many excursions above or below the main tone agree on another, or 0. */
static size_t measure_other_tone(const struct trace *trace, struct tone main, float audible,
				 bool above, struct tone *other)
{
	float hz[MAX_POINTS / MIN_EXCURSION_POINTS], power[ARRAY_SIZE(hz)];
	size_t count = 0, length = 0, agreeing = 0;

	for (size_t i = 0; i < trace->count; i++) {
		const bool away = above ? trace->hz[i] > main.hz * MIN_TONE_RATIO
					: trace->hz[i] < main.hz / MIN_TONE_RATIO;

		if (away && trace->power[i] > audible) {
			length++;
			continue;
		}
		if (length >= MIN_EXCURSION_POINTS) {
			hz[count] = trace->hz[i - 1 - length / 2];
			power[count++] = trace->power[i - 1 - length / 2];
		}
		length = 0;
	}
	if (count < MIN_EXCURSIONS)
		return 0;

	other->hz = array_median(hz, count);
	other->amplitude = sqrtf(array_median(power, count));
	for (size_t i = 0; i < count; i++)
		agreeing += is_near(hz[i], other->hz);
	return agreeing >= MIN_EXCURSIONS && 2 * agreeing > count && other->hz >= MIN_TONE_HZ
		       ? agreeing
		       : 0;
}

static float share_in_tones(const struct trace *trace, const struct tones *tones)
{
	float in_tones = 0, total = 0;

	for (size_t i = 0; i < trace->count; i++) {
		if (is_near(trace->hz[i], tones->low.hz) || is_near(trace->hz[i], tones->high.hz))
			in_tones += trace->power[i];
		total += trace->power[i];
	}
	return in_tones / total;
}

bool tones_find(const struct phasor *block, size_t size, double rate, struct tones *tones)
{
	struct tone main, higher = { 0 }, lower = { 0 };
	size_t upward, downward;
	struct trace trace;
	float audible, share;

	if (!size)
		return false;
	make_trace(block, size, rate, &trace);
	/* Overtones make the trace swing, and the first guess may lie at one end of the swing. */
	if (!measure_main_tone(&trace, strongest_frequency(&trace), &main, &tones->unsteadiness) ||
	    !measure_main_tone(&trace, main.hz, &main, &tones->unsteadiness))
		return false;

	audible = audible_share(tones->unsteadiness) * main.amplitude * main.amplitude;
	upward = measure_other_tone(&trace, main, audible, true, &higher);
	downward = measure_other_tone(&trace, main, audible, false, &lower);
	tones->low = upward >= downward ? main : lower;
	tones->high = upward >= downward ? higher : main;
	share = share_in_tones(&trace, tones);
	tones->sure = share > SURE_SHARE;
	return (upward || downward) && share > MIN_SHARE;
}

bool tones_agree(const struct tones *first, const struct tones *second)
{
	return is_near(first->low.hz, second->low.hz) && is_near(first->high.hz, second->high.hz);
}
