/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What every source says, and all that any output reads. */
#ifndef SEQ_TIMELINE_H
#define SEQ_TIMELINE_H

#include <stdbool.h>

#define CLOCKS_PER_SIXTEENTH 6

/* Positions are in MIDI clocks from the song's start, and times in seconds of CLOCK_MONOTONIC. */
struct timeline {
	bool running;
	bool keeps_clock; /* clocks go on while the song stands; of a source, in step with time */
	double position;  /* at time; negative before the song begins */
	double time;
	double period; /* of a clock */

	/* The song's own time, as time code and JACK count it. A source may leave both 0. */
	double seconds; /* at position */
	double seconds_per_clock;

	bool has_tempo;	    /* for outputs: the period is no mere guess */
	unsigned int jumps; /* for outputs: goes up at each Start and Song Position */
};

static inline double timeline_position_at(const struct timeline *timeline, double time)
{
	if (!timeline->running)
		return timeline->position;
	return timeline->position + (time - timeline->time) / timeline->period;
}

/* Only while running */
static inline double timeline_time_of(const struct timeline *timeline, double position)
{
	return timeline->time + (position - timeline->position) * timeline->period;
}

static inline double timeline_seconds_of(const struct timeline *timeline, double position)
{
	return timeline->seconds + (position - timeline->position) * timeline->seconds_per_clock;
}

static inline double timeline_position_of(const struct timeline *timeline, double seconds)
{
	return timeline->position + (seconds - timeline->seconds) / timeline->seconds_per_clock;
}

#endif
