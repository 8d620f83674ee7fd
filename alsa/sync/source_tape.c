// SPDX-License-Identifier: GPL-2.0-or-later
/* The source that is a sync stripe on the chip's tape input. */
#include "alsa/sync/chase.h"
#include "alsa/sync/source.h"

struct tape {
	struct chase chase;
	bool knows_tone; /* a dropout has begun or ended */
};

static int tape_begin(struct source *source, struct error *error)
{
	struct tape *tape = source->state;
	struct ym3802_status status;

	tape->chase = (struct chase){ .handler = follower_hear_cue, .context = source->follower };
	source->follower->reclock.estimator.least_jitter = CHASE_JITTER;
	if (device_check(source->device, device_status(source->device, &status), "follow the tape",
			 error))
		return -1;
	chase_set_carrier(&tape->chase, status.carrier != YM3802_CARRIER_NONE,
			  status.time_ns * 1e-9);
	return 0;
}

static void tape_take_event(struct source *source, const struct ym3802_event *event)
{
	struct tape *tape = source->state;
	const double time = event_time(event);

	if (event->type == YM3802_EVENT_DROPOUT) {
		tape->knows_tone = true;
		chase_set_carrier(&tape->chase, !event->value, time);
	} else if (event->type == YM3802_EVENT_CARRIER) {
		/* This is slow to come, but tells of a tone that began just before the program. */
		if (event->value == YM3802_CARRIER_GOOD && !tape->knows_tone)
			chase_set_carrier(&tape->chase, true, time);
	} else if (event->flags & YM3802_EVENT_IS_HEARD) {
		chase_hear_clock(&tape->chase, time);
	}
}

static double tape_run(struct source *source, double now)
{
	struct tape *tape = source->state;

	return chase_run(&tape->chase, now);
}

const struct source_type tape_source = {
	.device_source = YM3802_SOURCE_TAPE,
	.always_listens = true,
	.events = EVENT(CLOCK) | EVENT(DROPOUT) | EVENT(CARRIER),
	.state_size = sizeof(struct tape),
	.begin = tape_begin,
	.take_event = tape_take_event,
	.run = tape_run,
};
