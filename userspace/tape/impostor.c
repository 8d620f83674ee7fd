// SPDX-License-Identifier: GPL-2.0-or-later
/* Both keep one period throughout, in a fixed proportion to their pulse. A song has no need to. */
#include "tape/impostor.h"

#include <sys/param.h>

#define SAMPLES 255
#define STEADY_SHARE 0.7
#define MAX_PULSES_PER_FRAME 4
#define ABOVE_AN_OCTAVE 2.08F

/* In cycles of the low tone */
#define MIN_SYNC_WORD_CYCLES 5.0
#define MAX_SYNC_WORD_CYCLES 9.0
#define MIN_CHIP_PULSE_CYCLES 1.7
#define MAX_CHIP_PULSE_CYCLES 3.3

#define BAUD_SLACK 0.06
#define WIDTH_SLACK 0.0004 /* seconds; the filters blur a short pulse */

struct pattern {
	double period;
	double brief; /* the length of the tone that sounds less */
	bool brief_is_high;
};

static bool find_pattern(const struct pulse_train *train, size_t first, size_t last,
			 struct pattern *pattern)
{
	const size_t count = MIN(last - first, SAMPLES);
	float periods[SAMPLES], widths[SAMPLES];
	size_t steady = 0;
	double width;

	for (size_t i = 0; i < count; i++) {
		const size_t pulse = first + (last - first) * (uint64_t)i / count;

		periods[i] = train->pulses.items[pulse + 1] - train->pulses.items[pulse];
		widths[i] = train->shapes.items[pulse].width * PULSE_UNIT;
	}
	pattern->period = array_median(periods, count);
	width = array_median(widths, count);
	pattern->brief = fmin(width, pattern->period - width);
	pattern->brief_is_high = (2 * width < pattern->period) != train->shapes.items[first].low;
	for (size_t i = 0; i < count; i++)
		steady += fabs(periods[i] / pattern->period - 1) < BAUD_SLACK;
	return steady > STEADY_SHARE * count;
}

/* A byte of zeroes has one or two stop bits on the other tone, and one of ones its start bit. */
static bool is_serial_byte(const struct pattern *pattern)
{
	static const unsigned int bauds[] = { 110, 150, 300, 600, 1200, 2400 };

	for (size_t i = 0; i < ARRAY_SIZE(bauds); i++) {
		for (unsigned int bits = 9; bits <= 12; bits++) {
			const double bit = pattern->period / bits;
			const double brief_bits = fmin(fmax(round(pattern->brief / bit), 1), 2);

			if (fabs(bit * bauds[i] - 1) < BAUD_SLACK &&
			    fabs(pattern->brief - brief_bits * bit) < fmax(WIDTH_SLACK, bit / 10))
				return true;
		}
	}
	return false;
}

/* Ones and zeroes in turn. At a lower rate they have the shape of a stripe at a usual tempo. */
static bool is_alternating_bits(const struct pattern *pattern)
{
	const double baud = 2 / pattern->period;

	return fabs(pattern->brief - pattern->period / 2) < WIDTH_SLACK &&
	       (fabs(baud / 300 - 1) < BAUD_SLACK / 4 || fabs(baud / 600 - 1) < BAUD_SLACK / 4);
}

/* Whether one tone lasts for a sync word once in each frame. Data bits may make other pulses. */
static bool has_sync_words(const struct pulse_train *train, size_t first, size_t last,
			   double zeroes_hz, bool on_low_tone)
{
	size_t words = 0, framed = 0;
	double before = -INFINITY;

	for (size_t i = first; i < last; i++) {
		const struct pulse_shape *shape = &train->shapes.items[i];
		const double time = train->pulses.items[i];
		const double cycles = (shape->low == on_low_tone ? shape->width : shape->lead) *
				      PULSE_UNIT * zeroes_hz;

		if (cycles < MIN_SYNC_WORD_CYCLES || cycles > MAX_SYNC_WORD_CYCLES)
			continue;
		words++;
		framed += tone_is_near((time - before) * zeroes_hz, TONES_FRAME_CYCLES);
		before = time;
	}
	return framed > STEADY_SHARE * words && words * MAX_PULSES_PER_FRAME > last - first;
}

/* Without treble the ones are lost, and the hole that they leave passes for a lower tone. */
static bool is_time_code(const struct pulse_train *train, size_t first, size_t last,
			 const struct tones *tones)
{
	return (tone_is_near(tones->high.hz, 2 * tones->low.hz) &&
		has_sync_words(train, first, last, tones->low.hz, false)) ||
	       (tones->high.hz > ABOVE_AN_OCTAVE * tones->low.hz &&
		has_sync_words(train, first, last, tones->high.hz, true));
}

enum impostor impostor_find(const struct pulse_train *train, size_t first, size_t last, bool led)
{
	const bool low_leader = led && !train->shapes.items[first].low;
	const bool high_leader = led && !low_leader;
	struct pattern pattern;
	struct tones tones;
	double cycles;

	if (!tone_record_mean(train->record, train->pulses.items[first], train->pulses.items[last],
			      &tones))
		return IMPOSTOR_NONE;
	if (!led && is_time_code(train, first, last, &tones))
		return IMPOSTOR_TIMECODE;
	if (!find_pattern(train, first, last, &pattern))
		return IMPOSTOR_NONE;
	cycles = pattern.brief * tones.low.hz;

	if (!led && is_alternating_bits(&pattern))
		return IMPOSTOR_DATA;

	/* At some tempos a stripe has the very shape of a byte, but data rests on its stop bit. */
	if (!high_leader && pattern.brief_is_high && cycles > MIN_CHIP_PULSE_CYCLES &&
	    (low_leader || cycles < MAX_CHIP_PULSE_CYCLES))
		return IMPOSTOR_NONE;
	if (high_leader && !pattern.brief_is_high && cycles > MIN_CHIP_PULSE_CYCLES &&
	    cycles < MAX_CHIP_PULSE_CYCLES)
		return IMPOSTOR_NONE;
	return is_serial_byte(&pattern) ? IMPOSTOR_DATA : IMPOSTOR_NONE;
}
