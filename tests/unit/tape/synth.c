// SPDX-License-Identifier: GPL-2.0-or-later
#include "synth.h"

#define WOW_HZ 0.7
#define PUMPING_HZ 3

struct player {
	struct synth *synth;
	size_t frame, next_clock;
	double place; /* on the tape */
	double phase;
};

void synth_pause(struct synth *synth, double seconds)
{
	synth->end += seconds;
}

void synth_play(struct synth *synth, size_t beats, double from_bpm, double to_bpm)
{
	const size_t clocks = beats * (synth->ppq ?: 24);

	assert_true(synth->count + clocks <= SYNTH_MAX_CLOCKS);
	for (size_t i = 0; i < clocks; i++) {
		synth->clocks[synth->count++] = synth->end;
		synth->end +=
			60.0 / (synth->ppq ?: 24) / (from_bpm + (to_bpm - from_bpm) * i / clocks);
	}
}

void synth_add_byte(struct synth *synth, uint8_t byte, double baud, unsigned int stop_bits)
{
	const unsigned int frame = (0x300U | byte) << 1;

	for (unsigned int bit = 0; bit < 9 + stop_bits; bit++, synth->end += 1 / baud) {
		if (frame >> bit & 1)
			continue;
		assert_true(synth->count < SYNTH_MAX_CLOCKS);
		if (!bit || frame >> (bit - 1) & 1)
			synth->clocks[synth->count++] = synth->end;
		synth->widths[synth->count - 1] += 1 / baud;
	}
}

static double or_else(double value, double fallback)
{
	return value != 0 ? value : fallback;
}

static double noise(unsigned short *seed)
{
	return 2 * erand48(seed) - 1;
}

static bool is_within(double place, struct time_span span)
{
	return place >= span.start && place < span.end;
}

static double gain_at(const struct synth *synth, double place, bool high)
{
	double lost = synth->pumping_db * (1 + sin(2 * M_PI * PUMPING_HZ * place)) / 2;

	for (size_t i = 0; i < SYNTH_MAX_GAPS; i++)
		if (is_within(place, synth->gaps[i]))
			return 0;
	if (is_within(place, synth->dip))
		lost += synth->dip_db + (high ? synth->dip_treble_db : 0);
	return or_else(synth->level, 0.5) * (lost > 0 ? pow(10, -lost / 20) : 1);
}

/* A square wave has only the overtones that a sample rate of 48 kHz can hold. */
static double wave_at(const struct synth *synth, double phase)
{
	double value = 0;

	for (unsigned int i = 1; i <= (synth->square ? 7 : 1); i += 2)
		value += sin(i * phase) / i;
	return value;
}

static double next_sample(struct player *player)
{
	struct synth *synth = player->synth;
	const double time = (double)player->frame++ / synth->rate;
	const double motor = time < synth->run_up ? sin(M_PI_2 * time / synth->run_up) : 1;
	const double step = motor * or_else(synth->speed, 1) / synth->rate *
			    (1 + synth->wow * sin(2 * M_PI * WOW_HZ * time));
	bool high = synth->high_leader;
	double value;

	while (player->next_clock < synth->count &&
	       player->place >= synth->clocks[player->next_clock])
		synth->heard[player->next_clock++] = time;
	if (player->next_clock &&
	    player->place < synth->clocks[player->next_clock - 1] +
				    or_else(synth->widths[player->next_clock - 1],
					    or_else(synth->pulse, 0.002)))
		high = !high;

	value = motor * gain_at(synth, player->place, high) * wave_at(synth, player->phase);
	player->phase += 2 * M_PI * step *
			 (high ? or_else(synth->high_hz, 2400) : or_else(synth->low_hz, 1200));
	player->place += step;
	return synth->limit > 0 ? fmax(fmin(value, synth->limit), -synth->limit) : value;
}

float *synth_render(struct synth *synth, size_t *count)
{
	struct player player = { .synth = synth, .place = synth->begin };
	const double echo = synth->echo_db > 0 ? pow(10, -synth->echo_db / 20) : 0;
	unsigned short seed[3] = { 3, 8, 2 };
	ARRAY_OF(float) dry = { 0 };
	size_t delay;
	float *samples;

	synth->rate = or_else(synth->rate, 48000);
	delay = synth->echo_delay * synth->rate;
	do
		assert_true(array_append(&dry, next_sample(&player)));
	while (player.place < synth->end + or_else(synth->trailer, 0.3));

	*count = dry.count;
	samples = calloc(dry.capacity + 1, sizeof(float));
	assert_non_null(samples);
	for (size_t i = 0; i < dry.count; i++)
		samples[i] = dry.items[i] + synth->offset + synth->hiss * noise(seed) +
			     (i >= delay ? echo * dry.items[i - delay] : 0) +
			     (i + delay < dry.count ? echo * dry.items[i + delay] : 0);
	free(dry.items);
	return samples;
}

long synth_read(void *playback, float *samples, size_t frames, struct error *error)
{
	struct playback *self = playback;
	size_t done = 0;

	(void)error;
	for (; done < frames && self->used < self->count; done++)
		for (unsigned int channel = 1; channel <= self->channels; channel++)
			*samples++ = channel == self->channel ? self->samples[self->used++]
							      : noise(self->seed);
	return done;
}

int synth_decode(struct synth *synth, unsigned int channel, struct stripe *stripe,
		 struct error *error)
{
	const struct decode_options options = { .channel = channel,
						.max_dropout = DECODE_DEFAULT_MAX_DROPOUT,
						.ppq = synth->ppq ?: 24,
						.not_data = synth->not_data };
	struct playback playback = { .channels = synth->channels ?: 1,
				     .channel = synth->channel ?: 1 };
	float *samples = synth_render(synth, &playback.count);
	const struct audio_source source = { synth->rate, playback.channels, synth_read,
					     &playback };
	int result;

	playback.samples = samples;
	result = stripe_decode(&source, &options, stripe, error);
	free(samples);
	return result;
}
