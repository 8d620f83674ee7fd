// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/follower.h"

#include <math.h>

#include "alsa/core/loop.h"

#define MAX_SEAM 12 /* clocks by which two programs can differ that follow one source */

static int64_t next_clock(const struct ym3802_status *status)
{
	return (int64_t)status->clock + !!(status->flags & YM3802_STATUS_ON_CLOCK);
}

/* The program that has left may have sent a few clocks more or fewer. */
static void take_over(struct follower *follower)
{
	struct ym3802_status status;

	follower->stands_by = false;
	if (!follower->runs || !follower->knows_next || device_status(follower->device, &status))
		return;

	const int64_t surplus = next_clock(&status) - follower->next;

	if (llabs(surplus) > MAX_SEAM)
		return;
	for (follower->surplus = surplus; follower->surplus < 0; follower->surplus++)
		device_cue(follower->device, &(struct cue){ .status = MIDI_CLOCK });
}

static void count(struct follower *follower, const struct cue *cue)
{
	if (cue->status == MIDI_CLOCK)
		follower->next += follower->runs;
	else if (cue->status != MIDI_SONG_POSITION)
		follower->runs = cue->status != MIDI_STOP;
	if (cue->status == MIDI_START || cue->status == MIDI_SONG_POSITION) {
		follower->knows_next = true;
		follower->next =
			cue->status == MIDI_START ? 0 : cue->sixteenths * CLOCKS_PER_SIXTEENTH;
	}
}

static void drive(void *context, const struct cue *cue)
{
	struct follower *follower = context;

	if (follower->stands_by && !device_listen(follower->device))
		take_over(follower);
	count(follower, cue);
	if (follower->stands_by)
		return;
	if (cue->status != MIDI_CLOCK) {
		follower->surplus = 0;
		follower->echoes++;
	}
	if (follower->surplus)
		follower->surplus--;
	else
		device_cue(follower->device, cue);
}

static void delay(void *context, const struct cue *cue)
{
	const struct follower *follower = context;
	struct cue delayed = *cue;

	/* A pulse that is passed on as it is heard is not late. */
	delayed.time = fmax(cue->time + follower->offset, loop_now());
	drive(context, &delayed);
}

void follower_init(struct follower *follower, struct device *device,
		   const struct song_time *song_time, double offset)
{
	*follower = (struct follower){
		.device = device,
		.offset = offset,
		.route = delay,
		.route_context = follower,
		.reclock = { .offset = offset,
			     .notice = CUE_NOTICE,
			     .handler = drive,
			     .context = follower },
		.code.song_time = song_time,
		.pacer = { .offset = offset, .handler = drive, .context = follower },
	};
}

void follower_smooth(struct follower *follower)
{
	follower->route = reclock_hear;
	follower->route_context = &follower->reclock;
}

void follower_hear_cue(void *context, const struct cue *cue)
{
	const struct follower *follower = context;

	follower->route(follower->route_context, cue);
}

void follower_hear_timeline(struct follower *follower, const struct timeline *timeline)
{
	follower->has_timeline = true;
	pacer_hear(&follower->pacer, timeline);
}

bool follower_take_transport(struct follower *follower, const struct ym3802_event *event)
{
	struct ym3802_status status;

	if (follower->echoes || follower->stands_by) {
		follower->echoes -= !!follower->echoes;
		return false;
	}
	device_withdraw_cues(follower->device);
	if (device_status(follower->device, &status))
		return false;

	const bool running = status.flags & YM3802_STATUS_RUNNING;
	const int64_t next = next_clock(&status);
	/* A clock that was already on its way has passed for the first of the song. */
	const bool is_false_start = event->type == YM3802_EVENT_START && running && next;

	pacer_place(&follower->pacer, running, is_false_start ? 0 : next);
	follower->pacer.has_jumped = is_false_start;
	return true;
}

double follower_run(struct follower *follower, double now)
{
	struct timeline timeline;
	double next = reclock_run(&follower->reclock, now);

	if (code_chase_timeline(&follower->code, now, follower->offset, &timeline))
		follower_hear_timeline(follower, &timeline);
	if (follower->has_timeline)
		next = fmin(next, pacer_run(&follower->pacer, now));
	return fmin(next, code_chase_deadline(&follower->code));
}
