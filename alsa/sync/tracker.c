// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/tracker.h"

#include <math.h>

#define MAX_PERIOD 0.25
#define CLOCKS_FOR_TEMPO 6
#define CLOCKS_FOR_STEADY_TEMPO 48

/* What the device's own clock is set to, or 0 if it follows another. */
static double internal_period(const struct tracker *tracker)
{
	if (device_setting(tracker->device, YM3802_CLOCK_SOURCE) != YM3802_SOURCE_INTERNAL)
		return 0;

	const uint32_t tempo = device_setting(tracker->device, YM3802_TEMPO);

	return tempo ? midi_clock_reciprocal(tempo * 1e-3) : 0;
}

/*
 * Without a tempo map, the song's time is that which has passed while it ran. After a jump, the
 * best guess is that it has had its present tempo all along.
 */
static void move_to(struct tracker *tracker, double position)
{
	struct timeline *timeline = &tracker->timeline;
	const struct song_time *song_time = tracker->song_time;

	if (tracker->source->seconds_per_clock) {
		timeline->seconds = timeline_seconds_of(tracker->source, position);
		timeline->seconds_per_clock = tracker->source->seconds_per_clock;
	} else if (song_time->is_given) {
		timeline->seconds = song_time_seconds(song_time, position);
		timeline->seconds_per_clock =
			song_time_seconds(song_time, position + 1) - timeline->seconds;
	} else {
		const double internal = internal_period(tracker);

		timeline->seconds = timeline_seconds_of(timeline, position);
		timeline->seconds_per_clock = internal ? internal : timeline->period;
		if (tracker->is_afresh)
			timeline->seconds = position * timeline->seconds_per_clock;
	}
	timeline->position = position;
}

void tracker_begin(struct tracker *tracker)
{
	struct ym3802_status status = { 0 };
	const double internal = internal_period(tracker);

	device_status(tracker->device, &status);
	tracker->timeline.period = internal ? internal : song_time_seconds(tracker->song_time, 1);
	tracker->timeline.has_tempo = tracker->is_master = internal;
	tracker->is_started = status.flags & YM3802_STATUS_RUNNING;
	tracker->is_afresh = true;
	move_to(tracker, status.clock + !!(status.flags & YM3802_STATUS_ON_CLOCK));
}

static void halt(struct tracker *tracker)
{
	if (tracker->timeline.running)
		move_to(tracker, tracker->timeline.position + 1);
	tracker->timeline.running = false;
}

static void take_clock(struct tracker *tracker, const struct ym3802_event *event)
{
	struct timeline *timeline = &tracker->timeline;
	struct estimator *estimator = &tracker->estimator;
	const double time = event_time(event), internal = internal_period(tracker);
	const bool is_paced = tracker->source->running;

	if (time > tracker->last_clock + MAX_PERIOD)
		*estimator = (struct estimator){ 0 };
	tracker->last_clock = time;
	estimator_add(estimator, time);

	/* What this program or the device makes has no jitter to smooth, and a known tempo. */
	const double smooth = internal || is_paced ? time : estimator->time;

	if (is_paced)
		timeline->period = tracker->source->period;
	else if (internal && fabs(estimator->period / internal - 1) > 5e-4)
		timeline->period = internal;
	else if (estimator->period && (estimator->heard >= CLOCKS_FOR_TEMPO || timeline->running))
		timeline->period = estimator->period;

	timeline->has_tempo |= internal || is_paced || estimator->period;
	timeline->keeps_clock = internal || is_paced || estimator->heard >= CLOCKS_FOR_STEADY_TEMPO;

	if (!(event->flags & YM3802_EVENT_IS_RUNNING)) {
		move_to(tracker, timeline->position);
		return;
	}
	if (timeline->running && !internal)
		timeline->seconds_per_clock = smooth - timeline->time;
	move_to(tracker, event->clock);
	timeline->time = smooth;
	timeline->running = true;
	tracker->is_afresh = false;
}

static void take_setting(struct tracker *tracker)
{
	const double internal = internal_period(tracker);

	tracker->is_master = internal;
	if (!internal || tracker->is_started)
		return;
	tracker->timeline.period = internal;
	move_to(tracker, tracker->timeline.position);
}

void tracker_take_event(struct tracker *tracker, const struct ym3802_event *event)
{
	if (event->type == YM3802_EVENT_START || event->type == YM3802_EVENT_CONTINUE ||
	    event->type == YM3802_EVENT_STOP)
		tracker->is_started = event->type != YM3802_EVENT_STOP;

	if (event->type == YM3802_EVENT_CLOCK) {
		take_clock(tracker, event);
	} else if (event->type == YM3802_EVENT_SETTING) {
		take_setting(tracker);
	} else if (event->type == YM3802_EVENT_STOP) {
		halt(tracker);
	} else if (event->type == YM3802_EVENT_START || event->type == YM3802_EVENT_LOCATE) {
		tracker->timeline.running = false;
		tracker->timeline.jumps++;
		tracker->is_afresh = true;
		move_to(tracker, event->clock);
	}
}

double tracker_run(struct tracker *tracker, double now)
{
	if (now >= tracker->last_clock + MAX_PERIOD) {
		halt(tracker);
		tracker->timeline.keeps_clock = false;
	}
	return tracker->timeline.running ? tracker->last_clock + MAX_PERIOD : INFINITY;
}
