// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A master's ticks are far coarser than the clock should be, and some masters lose part of a tick
 * in each cycle. So the beats are counted from the frames and the tempo. But Ardour 7 tells its
 * first tempo throughout the song, so a tempo that the ticks contradict is measured from them.
 */
#include "alsa/sync/beat_count.h"

#include <math.h>

/* In ticks */
#define MAX_ROUNDING 2
#define MAX_LOSS 1.1   /* in a cycle */
#define STRAIGHT 0.125 /* a line that whole steps of one size make */

static bool is_rounding(const struct beats *beats, double difference)
{
	return fabs(difference) < MAX_ROUNDING * beats->tick;
}

static void begin_stretch(struct beat_count *count, const struct beats *beats, double position)
{
	count->first = count->last = *beats;
	count->first_position = count->position = position;
	count->cycles = 0;
	count->loses_ticks = false;
	count->stretch = (struct corridor){ 0 };
	corridor_add(&count->stretch, (struct corridor_point){ 0, 0 });
}

void beat_count_begin(struct beat_count *count, const struct beats *beats)
{
	count->offset = 0;
	count->period = beats->period;
	begin_stretch(count, beats, beats->position);
}

static bool extend_stretch(struct beat_count *count, const struct beats *beats)
{
	const struct corridor_point point = { beats->seconds - count->first.seconds,
					      beats->position - count->first.position };

	return beats->period == count->last.period && beats->bar == count->last.bar &&
	       beats->seconds > count->last.seconds && corridor_add(&count->stretch, point) &&
	       is_rounding(beats, count->stretch.height);
}

static void follow_stretch(struct beat_count *count, const struct beats *beats)
{
	const struct corridor *line = &count->stretch;
	const double seconds = beats->seconds - count->first.seconds;
	const double loss = seconds / beats->period - (beats->position - count->first.position);
	const bool agrees = is_rounding(beats, loss);

	count->last = *beats;
	count->cycles++;
	count->loses_ticks = !agrees && line->height < STRAIGHT * beats->tick &&
			     fabs(loss) < MAX_LOSS * beats->tick * count->cycles;
	if (agrees || count->loses_ticks) {
		count->position = count->first_position + seconds / beats->period;
		count->period = beats->period;
		return;
	}
	count->position =
		count->first.position + count->offset + line->middle + line->slope * seconds;
	/* One step alone may be a jump. */
	if (count->cycles > 1 && line->slope > 0)
		count->period = 1 / line->slope;
}

static void end_stretch(struct beat_count *count, const struct beats *beats)
{
	const struct beats *last = &count->last;
	const double counted = count->position + (beats->seconds - last->seconds) / count->period;

	/* A new meter changes what all earlier bars seem to add up to. */
	if (beats->bar != last->bar)
		count->offset = counted - beats->position;
	else if (count->loses_ticks)
		count->offset = count->position - last->position;

	const double told = beats->position + count->offset;
	const bool keeps_tempo = beats->period == last->period;

	if (!keeps_tempo)
		count->period = beats->period;
	begin_stretch(count, beats,
		      keeps_tempo && is_rounding(beats, told - counted) ? counted : told);
}

void beat_count_advance(struct beat_count *count, const struct beats *beats)
{
	if (extend_stretch(count, beats))
		follow_stretch(count, beats);
	else
		end_stretch(count, beats);
}
