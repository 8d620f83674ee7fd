/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * song/ plays and records MIDI files, in ticks, and leaves time to the commands. This part is a
 * file laid out on the device's ticks, and the place that playing has reached in it.
 */
#ifndef SEQ_SONG_H
#define SEQ_SONG_H

#include "alsa/midi/outbox.h"
#include "alsa/song/controllers.h"
#include "smf/tempo_map.h"

struct song {
	struct smf smf;
	struct tempo_map map;
	unsigned int ticks_per_quarter; /* the card's; the caller may change it before a seek */
	bool loops;
	double length; /* in quarter notes; whole bars if it loops */

	uint64_t lap;
	size_t next; /* event */
	struct midi_parser parser;
	struct controllers controllers; /* as the song has left them */
	struct outbox *outbox;
};

/* Takes over smf, even on failure. The song will play into outbox. */
int song_init(struct song *song, const struct smf *smf, bool loops, struct outbox *outbox,
	      struct error *error);
void song_free(struct song *song);

/* The card's resolution that suits the song best. */
unsigned int song_best_resolution(const struct song *song);

/* The average tempo from this clock to the next, in BPM. */
double song_tempo(const struct song *song, uint64_t clock);

/* The tick of the next event, or of the end. */
uint64_t song_next_tick(const struct song *song);

/* Plays all that is due by tick. False once the song is over. */
bool song_play(struct song *song, uint64_t tick);

/* Ends all notes, and sets programs and controllers as they are at tick, but for the pedals. */
void song_seek(struct song *song, uint64_t tick);

/* Presses the pedals again after a stop or a seek. */
void song_resume(struct song *song);

#endif
