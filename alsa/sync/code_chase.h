/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Follows time code, from MIDI or from audio: turns it into beats, and coasts through dropouts. */
#ifndef SEQ_CODE_CHASE_H
#define SEQ_CODE_CHASE_H

#include "alsa/sync/song_time.h"

/* Half a second without code, and the time that it takes to read the code again */
#define CODE_CHASE_COAST 0.65
/* Between two pieces of running code, since a DAW may send a buffer's pieces together */
#define CODE_CHASE_BREATH 0.05

/* Start with all zeroes but for the first. Times are in seconds of CLOCK_MONOTONIC. */
struct code_chase {
	const struct song_time *song_time;
	bool has_heard;
	struct playhead playhead;
	bool may_rest; /* at rest_seconds, unless more code comes at once */
	double rest_seconds;
};

/*
 * At time, which may have passed, the code was at frames since midnight. speed is 1 for the
 * rate's own, and 0 for a place at which the code stands. Nothing is smoothed here.
 */
void code_chase_hear(struct code_chase *chase, double frames, enum timecode_rate rate, double time,
		     double speed);

/* The code is known to have stopped, so there is no need to coast. */
void code_chase_stop(struct code_chase *chase, double time);

/* If no more code comes within CODE_CHASE_BREATH, it has stopped at that frame. */
void code_chase_may_rest(struct code_chase *chase, double frames, enum timecode_rate rate);

/* False until code has been heard. */
bool code_chase_timeline(struct code_chase *chase, double now, double offset,
			 struct timeline *timeline);

/* When the coasting would end, or INFINITY */
double code_chase_deadline(const struct code_chase *chase);

#endif
