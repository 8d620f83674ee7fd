// SPDX-License-Identifier: GPL-2.0-or-later
#include "tape/stripe.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

#include "common/midi.h"

void stripe_free(struct stripe *stripe)
{
	free(stripe->clocks.items);
	free(stripe->dropouts.items);
	free(stripe->songs.items);
	*stripe = (struct stripe){ 0 };
}

double stripe_beat_tempo(const struct stripe *stripe, const struct stripe_song *song, size_t clock)
{
	/* The song may end within the beat, with too few clocks left to measure. */
	const size_t first = MIN(clock, song->clocks - MIDI_CLOCKS_PER_QUARTER);
	const size_t count = MIN(song->clocks - first, MIDI_CLOCKS_PER_QUARTER + 1);

	return midi_clock_reciprocal(array_slope(stripe_song_clocks(stripe, song) + first, count));
}

struct tempo_range stripe_song_tempo(const struct stripe *stripe, const struct stripe_song *song)
{
	const double *clocks = stripe_song_clocks(stripe, song);
	const size_t last = song->clocks - 1;
	struct tempo_range range = { .mean = midi_clock_reciprocal((clocks[last] - clocks[0]) /
								   last),
				     .slowest = INFINITY };

	for (size_t clock = 0; clock < song->clocks; clock += MIDI_CLOCKS_PER_QUARTER) {
		const double bpm = stripe_beat_tempo(stripe, song, clock);

		range.slowest = fmin(range.slowest, bpm);
		range.fastest = fmax(range.fastest, bpm);
	}
	return range;
}
