// SPDX-License-Identifier: GPL-2.0-or-later
#include "deck.h"

#define PERIOD_FRAMES 96
#define WAKE_UP 0.0003
#define EPOCH 1000.0

static void take_cue(void *context, const struct cue *cue)
{
	struct deck *deck = context;
	const size_t used = strlen(deck->transport);

	if (cue->status == MIDI_SONG_POSITION) {
		deck->first_clock = (size_t)cue->sixteenths * CLOCKS_PER_SIXTEENTH;
		deck->located = deck->now;
	}
	if (cue->status != MIDI_CLOCK)
		snprintf(deck->transport + used, sizeof(deck->transport) - used, "%s%02X",
			 used ? " " : "", cue->status);
	else if (deck->count < SYNTH_MAX_CLOCKS)
		deck->clocks[deck->count++] = fmax(cue->time - EPOCH, deck->now);
}

static void take_delayed_cue(void *context, const struct cue *cue)
{
	struct cue delayed = *cue;

	delayed.time += ((const struct deck *)context)->offset;
	take_cue(context, &delayed);
}

void deck_play(struct deck *deck, float *samples, size_t count)
{
	const struct timing_settings settings = { .tempo = 120,
						  .meter = METER_COMMON_TIME,
						  .song_start = deck->song_start };
	const struct audio_chase_setup setup = {
		.rate = DECK_RATE, .channels = 2, .ppq = deck->ppq, .bpm = 120
	};
	static struct follower follower;
	struct song_time song_time;
	struct audio_chase *chase;
	struct error error;

	assert_int_equal(song_time_init(&song_time, &settings, NULL, 120, &error), 0);
	follower_init(&follower, NULL, &song_time, deck->offset);
	follower.route = take_delayed_cue;
	follower.reclock.handler = follower.pacer.handler = take_cue;
	follower.route_context = follower.reclock.context = follower.pacer.context = deck;
	chase = audio_chase_new(&setup, &follower);
	assert_non_null(chase);

	for (size_t at = 0; at < count + 3UL * DECK_RATE; at += PERIOD_FRAMES) {
		float frames[2 * PERIOD_FRAMES] = { 0 };

		for (size_t i = 0; i < PERIOD_FRAMES && at + i < count; i++)
			frames[2 * i + 1] = samples[at + i];
		deck->now = (double)(at + PERIOD_FRAMES) / DECK_RATE + WAKE_UP;
		audio_chase_feed(chase, frames, PERIOD_FRAMES, EPOCH + (double)at / DECK_RATE);
		audio_chase_run(chase, EPOCH + deck->now);
		follower_run(&follower, EPOCH + deck->now);
	}
	audio_chase_free(chase);
	song_time_free(&song_time);
	free(samples);
}
