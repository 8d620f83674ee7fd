// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/pacer.h"

#include <math.h>

#include "common/report.h"

#define MIN_PERIOD 2e-3
#define JUMP 0.05	 /* seconds; a smaller step is made up by the clocks */
#define LOCATE_TIME 0.05 /* that slaves get between Song Position and Continue */
#define START_GAP 0.01	 /* before the first clock, for the run line of DIN sync */
#define MAX_LATE 0.01	 /* for a first clock */
/* Time code takes this long to read, and a late first beat is better than none. */
#define MAX_LATE_AT_TOP 0.12

static void send(struct pacer *pacer, enum midi_status status, double time)
{
	pacer->last_cue = fmax(time, pacer->last_cue);
	if (status == MIDI_CLOCK)
		pacer->last_clock = pacer->last_cue;
	pacer->handler(pacer->context,
		       &(struct cue){ .status = status,
				      .sixteenths = status == MIDI_SONG_POSITION
							    ? pacer->next / CLOCKS_PER_SIXTEENTH
							    : 0,
				      .time = pacer->last_cue });
}

void pacer_hear(struct pacer *pacer, const struct timeline *timeline)
{
	const struct timeline old = pacer->timeline;
	struct timeline *fresh = &pacer->timeline;

	*fresh = *timeline;
	fresh->time += pacer->offset;
	fresh->running &= fresh->period >= MIN_PERIOD && isfinite(timeline_time_of(fresh, 0));
	if (old.running && (!fresh->running ||
			    fabs(timeline_time_of(&old, fresh->position) - fresh->time) > JUMP)) {
		if (!pacer->has_jumped)
			pacer->left = old;
		pacer->has_jumped = true;
	}
}

void pacer_place(struct pacer *pacer, bool running, int64_t next)
{
	pacer->timeline = (struct timeline){ .position = next };
	pacer->running = running;
	pacer->next = next;
	pacer->is_placed = true;
	pacer->is_armed = pacer->has_jumped = pacer->left.running = false;
}

/* To the first sixteenth from position on. False if Song Position cannot say that. */
static bool locate(struct pacer *pacer, double position, double now)
{
	const double sixteenths = fmax(ceil(position / CLOCKS_PER_SIXTEENTH - 1e-3), 0);
	const bool had_said = pacer->out_of_reach;

	pacer->out_of_reach = sixteenths > YM3802_MAX_SONG_POSITION;
	if (pacer->out_of_reach && !had_said)
		report("the source is more than 4,096 beats into the song, where Song Position "
		       "cannot go; with time code, check --song-start");
	if (pacer->out_of_reach)
		return false;

	const int64_t next = (int64_t)sixteenths * CLOCKS_PER_SIXTEENTH;

	if (pacer->is_placed && pacer->next == next)
		return true;

	/* Start says as much. */
	const bool is_implied = !next && (pacer->timeline.running || !pacer->is_placed);

	pacer->next = next;
	pacer->is_placed = true;
	if (!is_implied)
		send(pacer, MIDI_SONG_POSITION, now);
	return true;
}

/* Whether the outputs can go on from where they are, which may be between two sixteenths. */
static bool is_near(const struct pacer *pacer, double position)
{
	return pacer->is_placed && position > 0 && pacer->next - position > -1 &&
	       pacer->next - position < 2;
}

static bool arm(struct pacer *pacer, double now)
{
	const struct timeline *timeline = &pacer->timeline;
	const double soon = timeline_position_at(timeline, now + LOCATE_TIME);

	if (timeline_time_of(timeline, 0) > now - MAX_LATE_AT_TOP)
		return locate(pacer, 0, now);
	if (pacer->is_placed && timeline_time_of(timeline, pacer->next) > now - MAX_LATE &&
	    pacer->next < soon + CLOCKS_PER_SIXTEENTH)
		return true;
	return locate(pacer, soon, now);
}

/* Sends the clocks of a song that stands, up to the time end. Returns when the next is wanted. */
static double keep_clock(struct pacer *pacer, double now, double end)
{
	const struct timeline *timeline = &pacer->timeline;
	const double period = timeline->period;
	const double grid = timeline_time_of(timeline, ceil(timeline->position));

	while (timeline->keeps_clock && period >= MIN_PERIOD) {
		const double from = fmax(pacer->last_clock + period / 2, now - MAX_LATE);
		const double due = grid + ceil((from - grid) / period) * period;

		if (due >= end)
			break;
		if (now < due - CUE_NOTICE)
			return due - CUE_NOTICE;
		send(pacer, MIDI_CLOCK, due);
	}
	return INFINITY;
}

/* Outputs that lag behind the source first get the clocks up to where that has stopped. */
static void stop(struct pacer *pacer, double now)
{
	if (pacer->offset > 0 && pacer->left.running) {
		now += pacer->offset;
		for (; timeline_time_of(&pacer->left, pacer->next) < now; pacer->next++)
			send(pacer, MIDI_CLOCK, timeline_time_of(&pacer->left, pacer->next));
	}
	send(pacer, MIDI_STOP, now);
	pacer->stopped_at = now;
}

double pacer_run(struct pacer *pacer, double now)
{
	const struct timeline *timeline = &pacer->timeline;

	if (pacer->has_jumped) {
		if (pacer->running)
			stop(pacer, now);
		pacer->running = pacer->is_armed = pacer->has_jumped = pacer->left.running = false;
	}
	if (!timeline->running) {
		if (!pacer->running && !is_near(pacer, timeline->position))
			locate(pacer, timeline->position, now);
		return pacer->running ? INFINITY : keep_clock(pacer, now, INFINITY);
	}

	if (!pacer->running) {
		pacer->is_armed = pacer->is_armed || arm(pacer, fmax(now, pacer->stopped_at));
		if (!pacer->is_armed)
			return INFINITY;

		const double start =
			timeline_time_of(timeline, pacer->next) -
			(timeline->keeps_clock ? fmin(START_GAP, timeline->period / 2) : START_GAP);
		const double next = keep_clock(pacer, now, start);

		if (now < start - CUE_NOTICE)
			return fmin(next, start - CUE_NOTICE);
		send(pacer, pacer->next ? MIDI_CONTINUE : MIDI_START, start);
		pacer->running = true;
	}
	for (;; pacer->next++) {
		const double due = timeline_time_of(timeline, pacer->next);

		if (now < due - CUE_NOTICE)
			return due - CUE_NOTICE;
		send(pacer, MIDI_CLOCK, due);
	}
}
