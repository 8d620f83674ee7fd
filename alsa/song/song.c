// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/song.h"

#include <math.h>
#include <string.h>

#include "alsa/core/dropped.h"

#define MAX_TICKS_PER_QUARTER 360
#define ROUNDING_SLACK 1e-6

static double quarter_of(const struct song *song, uint64_t file_tick)
{
	return tempo_map_convert(&song->map, file_tick, TEMPO_TICKS, TEMPO_QUARTERS);
}

int song_init(struct song *song, const struct smf *smf, bool loops, struct outbox *outbox,
	      struct error *error)
{
	*song = (struct song){ .smf = *smf, .loops = loops, .outbox = outbox };
	if (tempo_map_from_smf(&song->map, smf, error)) {
		smf_free(&song->smf);
		return -1;
	}
	song->ticks_per_quarter = song_best_resolution(song);
	song->length = quarter_of(song, smf->end_tick);
	if (loops) {
		const double bars =
			ceil(tempo_map_bar_at(&song->map, song->length) - ROUNDING_SLACK);

		song->length = tempo_map_bar_start(&song->map, fmax(bars, 1));
	}
	return 0;
}

void song_free(struct song *song)
{
	tempo_map_free(&song->map);
	smf_free(&song->smf);
}

unsigned int song_best_resolution(const struct song *song)
{
	const unsigned int own = song->smf.ticks_per_quarter;

	for (unsigned int ticks = MIDI_CLOCKS_PER_QUARTER; own && ticks < MAX_TICKS_PER_QUARTER;
	     ticks += MIDI_CLOCKS_PER_QUARTER)
		if (ticks % own == 0)
			return ticks;
	return MAX_TICKS_PER_QUARTER;
}

static double seconds_at(const struct song *song, double quarter)
{
	return tempo_map_convert(&song->map, quarter, TEMPO_QUARTERS, TEMPO_SECONDS);
}

double song_tempo(const struct song *song, uint64_t clock)
{
	const double step = 1.0 / MIDI_CLOCKS_PER_QUARTER;
	const double quarter = song->loops
				       ? fmod((double)clock / MIDI_CLOCKS_PER_QUARTER, song->length)
				       : clock * step;

	return midi_clock_reciprocal(seconds_at(song, quarter + step) - seconds_at(song, quarter));
}

static bool at_end_of_lap(const struct song *song)
{
	return song->next == song->smf.events.count;
}

/* Each tick is worked out from the top of the song, so that no error builds up. */
uint64_t song_next_tick(const struct song *song)
{
	const double quarter = at_end_of_lap(song)
				       ? song->length
				       : quarter_of(song, song->smf.events.items[song->next].tick);

	return llround((song->lap * song->length + quarter) * song->ticks_per_quarter);
}

static void track(struct song *song, struct controllers *controllers, const struct smf_event *event)
{
	if (event->status == SMF_META)
		return;
	if (event->status != SMF_ESCAPE)
		midi_parser_feed(&song->parser, &event->status, 1, controllers_track, controllers);
	midi_parser_feed(&song->parser, event->data, event->size, controllers_track, controllers);
}

static void send(struct song *song, const struct smf_event *event)
{
	uint8_t bytes[3] = { event->status };

	if (event->status == SMF_ESCAPE) {
		outbox_add(song->outbox, event->data, event->size);
	} else if (event->status != SMF_SYSEX) {
		memcpy(bytes + 1, event->data, event->size);
		outbox_add(song->outbox, bytes, 1 + event->size);
	} else if (event->size < outbox_room(song->outbox)) {
		outbox_add(song->outbox, bytes, 1);
		outbox_add(song->outbox, event->data, event->size);
	} else {
		dropped_count(DROPPED_BUFFER_FULL, 1);
	}
}

bool song_play(struct song *song, uint64_t tick)
{
	while (song_next_tick(song) <= tick) {
		if (at_end_of_lap(song)) {
			outbox_release(song->outbox);
			if (!song->loops)
				return false;
			song->lap++;
			song->next = 0;
			continue;
		}

		const struct smf_event *event = &song->smf.events.items[song->next++];

		track(song, &song->controllers, event);
		if (event->status != SMF_META)
			send(song, event);
	}
	return true;
}

void song_seek(struct song *song, uint64_t tick)
{
	struct controllers wanted = { 0 };

	song->lap = song->loops ? (uint64_t)(tick / (song->length * song->ticks_per_quarter)) : 0;
	song->parser = (struct midi_parser){ 0 };
	for (song->next = 0; !at_end_of_lap(song) && song_next_tick(song) < tick; song->next++)
		track(song, &wanted, &song->smf.events.items[song->next]);

	outbox_release(song->outbox);
	controllers_restore(&wanted, &song->controllers, outbox_add_message, song->outbox);
	song->controllers = wanted;
}

void song_resume(struct song *song)
{
	controllers_press_pedals(&song->controllers, outbox_add_message, song->outbox);
}
