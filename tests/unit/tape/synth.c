// SPDX-License-Identifier: GPL-2.0-or-later
#include "synth.h"

#define WOW_HZ 0.7
#define TRAILER_SECONDS 0.3

struct player {
	struct synth *synth;
	size_t frame, next_clock;
	double place; /* on the tape */
	double phase;
	unsigned short seed[3];
};

void synth_pause(struct synth *synth, double seconds)
{
	synth->end += seconds;
}

void synth_play(struct synth *synth, size_t beats, double from_bpm, double to_bpm)
{
	const size_t clocks = beats * 24;

	assert_true(synth->count + clocks <= SYNTH_MAX_CLOCKS);
	for (size_t i = 0; i < clocks; i++) {
		synth->clocks[synth->count++] = synth->end;
		synth->end += 2.5 / (from_bpm + (to_bpm - from_bpm) * i / clocks);
	}
}

static double or_else(double value, double fallback)
{
	return value != 0 ? value : fallback;
}

static double noise(struct player *player)
{
	return 2 * erand48(player->seed) - 1;
}

static double next_sample(struct player *player)
{
	struct synth *synth = player->synth;
	const double time = (double)player->frame++ / synth->rate;
	const double step = or_else(synth->speed, 1) / synth->rate *
			    (1 + synth->wow * sin(2 * M_PI * WOW_HZ * time));
	double hz = or_else(synth->low_hz, 1200), value;

	if (player->next_clock < synth->count && player->place >= synth->clocks[player->next_clock])
		synth->heard[player->next_clock++] = time;
	if (player->next_clock &&
	    player->place < synth->clocks[player->next_clock - 1] + or_else(synth->pulse, 0.002))
		hz = or_else(synth->high_hz, 2400);

	value = or_else(synth->level, 0.5) * sin(player->phase);
	for (size_t i = 0; i < SYNTH_MAX_GAPS; i++)
		if (player->place >= synth->gaps[i].start && player->place < synth->gaps[i].end)
			value = 0;
	player->phase += 2 * M_PI * hz * step;
	player->place += step;

	if (synth->limit > 0)
		value = fmax(fmin(value, synth->limit), -synth->limit);
	return value + synth->offset + synth->hiss * noise(player);
}

static long play(void *context, float *samples, size_t frames, struct error *error)
{
	struct player *player = context;
	const struct synth *synth = player->synth;
	size_t done = 0;

	(void)error;
	for (; done < frames && player->place < synth->end + TRAILER_SECONDS; done++)
		for (unsigned int channel = 1; channel <= synth->channels; channel++)
			*samples++ =
				channel == synth->channel ? next_sample(player) : noise(player);
	return done;
}

int synth_decode(struct synth *synth, unsigned int channel, struct stripe *stripe,
		 struct error *error)
{
	const struct decode_options options = { channel, STRIPE_DEFAULT_MAX_DROPOUT };
	struct player player = { .synth = synth, .seed = { 3, 8, 2 } };
	struct audio_source source = { .read = play, .context = &player };

	source.rate = synth->rate = or_else(synth->rate, 48000);
	source.channels = synth->channels = or_else(synth->channels, 1);
	synth->channel = or_else(synth->channel, 1);
	return stripe_decode(&source, &options, stripe, error);
}
