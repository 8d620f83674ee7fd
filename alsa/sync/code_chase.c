// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/code_chase.h"

#include <math.h>

/* Beyond these the tape is being wound. */
#define MIN_SPEED 0.4
#define MAX_SPEED 2.5

void code_chase_hear(struct code_chase *chase, double frames, enum timecode_rate rate, double time,
		     double speed)
{
	if (speed && !(speed >= MIN_SPEED && speed <= MAX_SPEED))
		return;
	chase->has_heard = true;
	chase->may_rest = false;
	chase->playhead = (struct playhead){
		.seconds = song_time_from_frames(chase->song_time, frames, rate),
		.time = time,
		.speed = speed,
	};
}

void code_chase_stop(struct code_chase *chase, double time)
{
	struct playhead *playhead = &chase->playhead;

	playhead->seconds += (time - playhead->time) * playhead->speed;
	playhead->speed = 0;
}

void code_chase_may_rest(struct code_chase *chase, double frames, enum timecode_rate rate)
{
	chase->may_rest = true;
	chase->rest_seconds = song_time_from_frames(chase->song_time, frames, rate);
}

double code_chase_deadline(const struct code_chase *chase)
{
	if (!chase->playhead.speed)
		return INFINITY;
	return chase->playhead.time + (chase->may_rest ? CODE_CHASE_BREATH : CODE_CHASE_COAST);
}

bool code_chase_timeline(struct code_chase *chase, double now, double offset,
			 struct timeline *timeline)
{
	if (!chase->has_heard)
		return false;
	if (now >= code_chase_deadline(chase)) {
		/* Early outputs have gone further. Late ones get the time to catch up. */
		code_chase_stop(chase, code_chase_deadline(chase) - fmin(offset, 0));
		if (chase->may_rest)
			chase->playhead.seconds = chase->rest_seconds;
	}
	*timeline = song_time_timeline(chase->song_time, &chase->playhead, now - offset);
	return true;
}
