/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What every source says, and all that any output reads. */
#ifndef SEQ_TIMELINE_H
#define SEQ_TIMELINE_H

#include <stdbool.h>

/* Positions are in MIDI clocks from the song's start, and times in seconds of CLOCK_MONOTONIC. */
struct timeline {
	bool running;
	double position; /* at time; negative before the song begins */
	double time;
	double period; /* of a clock, or 0 if unknown */
};

static inline double timeline_position_at(const struct timeline *timeline, double time)
{
	if (!timeline->running || !timeline->period)
		return timeline->position;
	return timeline->position + (time - timeline->time) / timeline->period;
}

/* Only while running */
static inline double timeline_time_of(const struct timeline *timeline, double position)
{
	return timeline->time + (position - timeline->position) * timeline->period;
}

#endif
