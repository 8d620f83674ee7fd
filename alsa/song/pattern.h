/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Moves the notes of a song that is written on C7 to another chord. */
#ifndef SEQ_PATTERN_H
#define SEQ_PATTERN_H

#include "alsa/song/chord.h"

struct pattern {
	midi_handler *handler;
	void *context;
	struct chord chord;
	uint8_t velocities[MIDI_CHANNELS][MIDI_KEYS]; /* of what sounds, by its written key */
};

/* It begins on C7, where all passes unchanged. */
void pattern_init(struct pattern *pattern, midi_handler *handler, void *context);

/* Takes any message but SysEx. */
void pattern_play(struct pattern *pattern, const struct midi_message *message);

/* Notes that sound move to their new pitch. A key that both chords have is held. */
void pattern_set_chord(struct pattern *pattern, struct chord chord);

/* For when its notes are ended in some other way */
void pattern_forget_notes(struct pattern *pattern);

#endif
