// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An early clock has to go out before it is heard. If the source then stops or starts instead,
 * the guess was wrong, and is made good so that both the position and the count come out right.
 */
#include "alsa/sync/reclock.h"

#include <math.h>

#include "common/report.h"

#define JITTER_MARGIN 4 /* standard deviations */
#define MAX_GUESSED_PERIOD 0.25
#define GUESS_NOTICE 2.5e-3
#define BUFFER_MARGIN 1e-3

static void send_first(struct reclock *reclock)
{
	const struct cue message = reclock->queue[reclock->first];

	reclock->first = (reclock->first + 1) % RECLOCK_QUEUE_LENGTH;
	reclock->count--;
	reclock->handler(reclock->context, &message);
}

static void enqueue(struct reclock *reclock, struct cue message, double due)
{
	if (reclock->count == RECLOCK_QUEUE_LENGTH)
		send_first(reclock);
	message.time = due;
	reclock->queue[(reclock->first + reclock->count++) % RECLOCK_QUEUE_LENGTH] = message;
}

/* It goes a little early, so as not to hold up the clock behind it. */
static void enqueue_transport(struct reclock *reclock, struct cue message)
{
	enqueue(reclock, message, message.time + reclock->offset - RECLOCK_SAFE_OFFSET);
}

/* The clocks that went ahead of Start or Continue moved nothing, and must go again behind it. */
static void set_off(struct reclock *reclock, const struct cue *message)
{
	reclock->surplus += reclock->ahead;
	reclock->ahead = reclock->overrun = 0;
	reclock->stopped = reclock->continue_waits = false;
	enqueue_transport(reclock, *message);
}

/* A clock that is sent once for each audio buffer comes up to half a buffer after its time. */
static void advise_offset(struct reclock *reclock, double arrival)
{
	const double buffer = estimator_buffer(&reclock->estimator);

	if (reclock->has_advised || reclock->ahead || reclock->offset >= buffer / 2 || !buffer ||
	    arrival < reclock->estimator.time + reclock->offset + BUFFER_MARGIN / 2)
		return;
	reclock->has_advised = true;
	report("the clock comes once for each audio buffer of %.1f ms, so some clocks go out late; "
	       "--offset %.0f would do, or a smaller buffer in the DAW",
	       buffer * 1e3, ceil((buffer / 2 + BUFFER_MARGIN) * 1e3));
}

static void hear_clock(struct reclock *reclock, const struct cue *clock)
{
	estimator_add(&reclock->estimator, clock->time);
	advise_offset(reclock, clock->time);
	if (reclock->ahead)
		reclock->ahead--;
	else if (reclock->stopped && reclock->surplus)
		reclock->surplus--;
	else
		enqueue(reclock, *clock, reclock->estimator.time + reclock->offset);

	if (reclock->continue_waits && !--reclock->overrun)
		set_off(reclock, &(struct cue){ .status = MIDI_CONTINUE, .time = clock->time });
}

void reclock_hear(void *context, const struct cue *message)
{
	struct reclock *reclock = context;

	switch (message->status) {
	case MIDI_CLOCK:
		hear_clock(reclock, message);
		break;
	case MIDI_START:
		reclock->running = true;
		set_off(reclock, message);
		break;
	case MIDI_CONTINUE:
		if (reclock->running)
			break;
		reclock->running = true;
		if (reclock->overrun)
			reclock->continue_waits = true;
		else
			set_off(reclock, message);
		break;
	case MIDI_STOP:
		if (reclock->running && !reclock->continue_waits)
			reclock->overrun = reclock->ahead;
		reclock->running = reclock->continue_waits = false;
		reclock->stopped = true;
		enqueue_transport(reclock, *message);
		break;
	default:
		reclock->overrun = 0;
		enqueue_transport(reclock, *message);
		if (reclock->running)
			set_off(reclock,
				&(struct cue){ .status = MIDI_CONTINUE, .time = message->time });
	}
}

/* When the next clock that has not been heard should go, or INFINITY if it has to be heard. */
static double next_guess(const struct reclock *reclock)
{
	const struct estimator *estimator = &reclock->estimator;
	const double margin =
		fmin(JITTER_MARGIN * estimator_jitter(estimator), RECLOCK_SAFE_OFFSET);
	const double lead = margin - reclock->offset;

	if (reclock->stopped || !estimator->period || estimator->period > MAX_GUESSED_PERIOD ||
	    reclock->ahead * estimator->period >= lead)
		return INFINITY;
	return estimator->time + (reclock->ahead + 1) * estimator->period + reclock->offset;
}

double reclock_run(struct reclock *reclock, double now)
{
	const double notice = reclock->notice;
	/* A guess that is passed on is not taken back, so it gets the least notice that will do. */
	const double guess_notice = fmin(notice, GUESS_NOTICE);

	while (reclock->count && reclock->queue[reclock->first].time - notice <= now)
		send_first(reclock);
	if (reclock->count)
		return reclock->queue[reclock->first].time - notice;

	for (;; reclock->ahead++) {
		const double guess = next_guess(reclock);

		if (guess - guess_notice > now)
			return guess - guess_notice;
		reclock->handler(reclock->context,
				 &(struct cue){ .status = MIDI_CLOCK, .time = guess });
	}
}
