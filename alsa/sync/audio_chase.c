// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Each channel is heard in all three ways. Time code cannot be mistaken, so it overrules a stripe.
 * Any thump is a pulse, so pulses count only as long as neither of the others has been heard.
 *
 * A pulse of a stripe is known a few milliseconds after its time. So the stripe is always
 * reclocked, which sends each clock when the earlier ones say that it is due.
 */
#include "alsa/sync/audio_chase.h"

#include <math.h>
#include <stdlib.h>

#include "alsa/sync/chase.h"
#include "alsa/sync/pulse_clock.h"
#include "tape/live_code.h"
#include "tape/live_pulses.h"
#include "tape/live_stripe.h"

#define CODE_HOLD 1.0	   /* for which time code keeps the other channels out */
#define MAX_AUDIO_LAG 0.1  /* a device that has stalled must not keep a song running */
#define SLOWEST_CLOCK 0.15 /* between pulses that may be MIDI clocks */
#define UNEVEN_SHARE 0.1
#define SLOW_PULSES_TO_HINT 4
#define STRIPE_PULSES_TO_HINT 12

enum signal {
	SIGNAL_NONE,
	SIGNAL_PULSES,
	SIGNAL_STRIPE,
	SIGNAL_CODE
};

struct channel {
	struct audio_chase *owner;
	unsigned int index;
	struct ltc_reader *reader;
	struct live_code code;
	struct live_stripe stripe;
	struct chase chase;
	unsigned int pulses_on_carrier;
	struct live_pulses pulses;
	double last_pulses[2]; /* oldest first */
};

struct audio_chase {
	struct audio_chase_setup setup;
	struct follower *follower;
	double origin; /* the time of the audio's start */
	uint64_t frames;

	enum signal signal; /* that was followed last */
	const struct channel *leader;
	enum timecode_rate rate;
	double code_heard;
	bool stripe_runs;
	uint64_t stripe_pulses; /* since Start */
	struct pulse_clock pulse_clock;
	unsigned int slow_pulses;

	size_t count;
	struct channel channels[];
};

static unsigned int ppq_of(const struct audio_chase *self)
{
	return self->setup.ppq ?: MIDI_CLOCKS_PER_QUARTER;
}

/* Returns whether that is news. */
static bool choose(struct channel *channel, enum signal signal, double time)
{
	struct audio_chase *self = channel->owner;

	if (self->signal == signal && self->leader == channel)
		return false;
	pulse_clock_stop(&self->pulse_clock, time);
	if (self->stripe_runs)
		reclock_hear(&self->follower->reclock,
			     &(struct cue){ .status = MIDI_STOP, .time = time });
	self->stripe_runs = false;
	self->signal = signal;
	self->leader = channel;
	return true;
}

static bool hears_code(const struct audio_chase *self, double time)
{
	return self->signal == SIGNAL_CODE && time < self->code_heard + CODE_HOLD;
}

static void hear_code(struct channel *channel)
{
	struct audio_chase *self = channel->owner;
	const struct code_reading *reading = &channel->code.reading;
	const double time = self->origin + reading->time;

	if (hears_code(self, time) && self->leader != channel)
		return;
	if (choose(channel, SIGNAL_CODE, time) || self->rate != reading->rate)
		report("following time code at %s frames a second on channel %u",
		       timecode_rate_name(reading->rate), channel->index + 1);
	self->rate = reading->rate;
	self->code_heard = time;
	code_chase_hear(&self->follower->code, reading->frames, reading->rate, time,
			reading->speed);
}

static void start_stripe(struct channel *channel, double time)
{
	struct audio_chase *self = channel->owner;

	if (choose(channel, SIGNAL_STRIPE, time))
		report("following an FSK stripe on channel %u", channel->index + 1);
	self->stripe_runs = true;
	self->stripe_pulses = 0;
}

/* The chase has made one cue of each pulse, also of those that were lost. */
static void take_stripe_cue(void *context, const struct cue *cue)
{
	struct channel *channel = context;
	struct audio_chase *self = channel->owner;

	if (cue->status == MIDI_START && !self->stripe_runs && !hears_code(self, cue->time))
		start_stripe(channel, cue->time);
	if (!self->stripe_runs || self->leader != channel)
		return;
	if (cue->status != MIDI_CLOCK ||
	    self->stripe_pulses++ % (ppq_of(self) / MIDI_CLOCKS_PER_QUARTER) == 0)
		reclock_hear(&self->follower->reclock, cue);
	self->stripe_runs = cue->status != MIDI_STOP;
}

/* A metronome's bell and its next click can sound like a leader and a pulse, so wait for more. */
static void hint_at_stripe(struct channel *channel, enum stripe_event event, double time)
{
	channel->pulses_on_carrier = event == STRIPE_PULSE ? channel->pulses_on_carrier + 1 : 0;
	if (channel->pulses_on_carrier == STRIPE_PULSES_TO_HINT &&
	    !hears_code(channel->owner, time) && choose(channel, SIGNAL_STRIPE, time))
		report("channel %u has an FSK stripe, which needs a --ppq of 24, 48 or 96",
		       channel->index + 1);
}

static void hear_stripe(void *context, enum stripe_event event, double time)
{
	struct channel *channel = context;

	time += channel->owner->origin;
	if (ppq_of(channel->owner) % MIDI_CLOCKS_PER_QUARTER)
		hint_at_stripe(channel, event, time);
	else if (event == STRIPE_PULSE)
		chase_hear_clock(&channel->chase, time);
	else
		chase_set_carrier(&channel->chase, event == STRIPE_FOUND, time);
}

/* Without --ppq, it takes three pulses to tell MIDI clocks from slower ones, and from thumps. */
static bool are_clocks(struct audio_chase *self, const double pulses[3])
{
	const double gap = pulses[2] - pulses[1];

	if (gap > SLOWEST_CLOCK && ++self->slow_pulses == SLOW_PULSES_TO_HINT)
		report("there are pulses %.0f ms apart; to follow them, say how many a "
		       "quarter note has: --ppq 1 for a click, or 2 for a Volca",
		       gap * 1e3);
	return gap <= SLOWEST_CLOCK && fabs(pulses[1] - pulses[0] - gap) < UNEVEN_SHARE * gap;
}

static void hear_pulse(void *context, double time)
{
	struct channel *channel = context;
	struct audio_chase *self = channel->owner;
	struct pulse_clock *clock = &self->pulse_clock;
	const double pulses[3] = { channel->last_pulses[0], channel->last_pulses[1],
				   time + self->origin };
	const bool needs_three = !clock->running && !self->setup.ppq;

	channel->last_pulses[0] = pulses[1];
	channel->last_pulses[1] = pulses[2];
	if (self->signal > SIGNAL_PULSES || (clock->running && self->leader != channel))
		return;
	if (needs_three && !are_clocks(self, pulses))
		return;
	if (choose(channel, SIGNAL_PULSES, pulses[2]))
		report("following pulses on channel %u, %u to the quarter note", channel->index + 1,
		       ppq_of(self));
	for (size_t i = needs_three ? 0 : 2; i < 3; i++)
		pulse_clock_hear(clock, pulses[i]);
}

static bool open_channel(struct audio_chase *self, unsigned int index)
{
	struct channel *channel = &self->channels[self->count++];

	*channel = (struct channel){
		.owner = self,
		.index = index,
		.reader = ltc_reader_new(self->setup.rate),
		.chase = { .handler = take_stripe_cue, .context = channel },
		.pulses = { .rate = self->setup.rate,
			    .min_period = 60.0 / MIDI_MAX_BPM / ppq_of(self),
			    .handler = hear_pulse,
			    .context = channel },
		.last_pulses = { -INFINITY, -INFINITY },
	};
	return live_stripe_init(&channel->stripe, self->setup.rate, hear_stripe, channel) &&
	       channel->reader;
}

struct audio_chase *audio_chase_new(const struct audio_chase_setup *setup,
				    struct follower *follower)
{
	struct audio_chase *self =
		calloc(1, sizeof(*self) + setup->channels * sizeof(struct channel));

	if (!self)
		return NULL;
	self->setup = *setup;
	self->follower = follower;
	self->pulse_clock = (struct pulse_clock){ .ppq = ppq_of(self),
						  .period = 60 / setup->bpm / ppq_of(self),
						  .notice = CUE_NOTICE - fmin(follower->offset, 0),
						  .handler = follower_hear_cue,
						  .context = follower };
	follower->reclock.estimator.least_jitter = CHASE_JITTER;
	for (unsigned int i = 0; i < setup->channels; i++) {
		if (audio_is_chosen(setup->channel, i) && !open_channel(self, i)) {
			audio_chase_free(self);
			return NULL;
		}
	}
	return self;
}

void audio_chase_free(struct audio_chase *chase)
{
	for (size_t i = 0; chase && i < chase->count; i++) {
		ltc_reader_free(chase->channels[i].reader);
		live_stripe_free(&chase->channels[i].stripe);
	}
	free(chase);
}

void audio_chase_feed(struct audio_chase *chase, const float *samples, size_t frames, double time)
{
	const size_t stride = chase->setup.channels;
	struct ltc_frame frame;

	chase->origin = time - (double)chase->frames / chase->setup.rate;
	chase->frames += frames;
	for (size_t i = 0; i < chase->count; i++) {
		struct channel *channel = &chase->channels[i];
		const float *own = samples + channel->index;

		ltc_reader_feed(channel->reader, own, frames, stride);
		while (ltc_reader_fetch(channel->reader, &frame))
			if (live_code_hear(&channel->code, &frame))
				hear_code(channel);
		live_stripe_feed(&channel->stripe, own, frames, stride);
		if (chase->signal <= SIGNAL_PULSES)
			live_pulses_feed(&channel->pulses, own, frames, stride);
	}
}

double audio_chase_run(struct audio_chase *chase, double now)
{
	double next = pulse_clock_run(&chase->pulse_clock, now);

	/* The chase takes a pulse that is overdue for lost, so it lives in the audio's time. */
	for (size_t i = 0; i < chase->count; i++) {
		struct channel *channel = &chase->channels[i];
		const double told = chase->origin + live_stripe_told(&channel->stripe);

		next = fmin(next, MAX_AUDIO_LAG + chase_run(&channel->chase,
							    fmax(told, now - MAX_AUDIO_LAG)));
	}
	return next;
}
