// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/follower.h"

#include <errno.h>
#include <math.h>

#include "alsa/core/dropped.h"

/*
 * Through the Sync device, because the ioctl for Song Position would block until this program
 * has finished the message that it is sending.
 */
static void drive(void *context, const struct cue *message)
{
	struct follower *follower = context;
	uint8_t bytes[3];
	const size_t size = cue_to_midi(message, bytes);

	if (!follower->sync)
		card_open_output(follower->card, YM3802_RAWMIDI_SYNC, &follower->sync);
	if (!follower->sync || snd_rawmidi_write(follower->sync, bytes, size) != (ssize_t)size)
		dropped_count(DROPPED_SYNC, 1);
}

static void close_sync(struct follower *follower)
{
	if (follower->sync)
		snd_rawmidi_close(follower->sync);
	follower->sync = NULL;
}

void follower_rest(struct follower *follower)
{
	if (!follower->chases && !follower->reclocks)
		close_sync(follower);
}

void follower_hear(void *context, const struct cue *message)
{
	struct follower *follower = context;

	if (follower->reclocks)
		reclock_hear(&follower->reclock, message);
	else
		drive(follower, message);
}

static int begin_listening(struct follower *follower, const struct clock_settings *clock)
{
	const int result = ym3802_listen(follower->card->device, true);

	if (result == -EBUSY) {
		report("another program already cleans this card's clock; following that");
		return 0;
	}
	follower->chases = clock->source == YM3802_SOURCE_TAPE;
	follower->reclocks = clock->reclock;
	follower->reclock.estimator.least_jitter = follower->chases ? CHASE_JITTER : 0;
	return result ? result
		      : card_open_output(follower->card, YM3802_RAWMIDI_SYNC, &follower->sync);
}

int follower_begin(struct follower *follower, struct card *card, const struct clock_settings *clock,
		   struct error *error)
{
	struct ym3802_status status;
	int result = 0;

	*follower = (struct follower){
		.card = card,
		.chase = { .handler = follower_hear, .context = follower },
		.reclock = { .offset = clock->offset, .handler = drive, .context = follower },
	};
	if (clock->source == YM3802_SOURCE_OFF)
		return 0;

	if (clock->reclock || clock->source == YM3802_SOURCE_TAPE)
		result = begin_listening(follower, clock);
	if (!result)
		result = card_subscribe(card, card->subscribed | follower_events(follower));
	if (!result && clock->tempo)
		result = card_borrow(card, YM3802_TEMPO, lround(clock->tempo * 1000));
	if (!result)
		result = card_borrow(card, YM3802_CLOCK_SOURCE, clock->source);
	if (!result)
		result = card_borrow(card, YM3802_CLOCK_OUT, clock->out);
	if (!result)
		result = ym3802_status(card->device, &status);
	if (result)
		return card_check(result, "use that clock source", error);
	chase_set_carrier(&follower->chase, status.carrier != YM3802_CARRIER_NONE,
			  status.time_ns * 1e-9);
	return 0;
}

bool follower_owns_source(const struct follower *follower)
{
	return follower->card->loans[YM3802_CLOCK_SOURCE].taken;
}

void follower_end(struct follower *follower)
{
	close_sync(follower);
	if ((follower_owns_source(follower) || follower->chases) && card_is_running(follower->card))
		ym3802_stop(follower->card->device);
}

uint32_t follower_events(const struct follower *follower)
{
	if (follower->chases)
		return EVENT(CLOCK) | EVENT(DROPOUT) | EVENT(CARRIER);
	return follower->reclocks ? EVENT(CLOCK) | TRANSPORT_EVENTS : 0;
}

bool follower_take_event(struct follower *follower, const struct ym3802_event *event)
{
	const double time = event_time(event);
	struct cue message;

	if (event->type == YM3802_EVENT_DROPOUT) {
		follower->knows_tone = true;
		chase_set_carrier(&follower->chase, !event->value, time);
		return true;
	}
	/* This is slow to come, but tells of a tone that began just before the program did. */
	if (event->type == YM3802_EVENT_CARRIER) {
		if (event->value == YM3802_CARRIER_GOOD && !follower->knows_tone)
			chase_set_carrier(&follower->chase, true, time);
		return true;
	}
	if (!(event->flags & YM3802_EVENT_IS_HEARD))
		return false;
	if (follower->chases && event->type == YM3802_EVENT_CLOCK)
		chase_hear_clock(&follower->chase, time);
	else if (follower->reclocks && cue_from_event(&message, event))
		follower_hear(follower, &message);
	return true;
}

double follower_run(struct follower *follower, double now)
{
	const double next = chase_run(&follower->chase, now);

	return fmin(next, reclock_run(&follower->reclock, now));
}
