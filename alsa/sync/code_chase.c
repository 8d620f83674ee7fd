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

double code_chase_deadline(const struct code_chase *chase)
{
	return chase->playhead.speed ? chase->playhead.time + CODE_CHASE_COAST : INFINITY;
}

bool code_chase_timeline(struct code_chase *chase, double now, double offset,
			 struct timeline *timeline)
{
	if (!chase->has_heard)
		return false;
	if (now >= code_chase_deadline(chase))
		code_chase_stop(chase, code_chase_deadline(chase) - offset);
	*timeline = song_time_timeline(chase->song_time, &chase->playhead, now - offset);
	return true;
}
