/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps track of the notes and pedals that a MIDI stream has left down. All zeroes is silence. */
#ifndef SEQ_NOTES_H
#define SEQ_NOTES_H

#include "alsa/midi/channel.h"

struct notes {
	bool keys[MIDI_CHANNELS][MIDI_KEYS];
	bool pedals[MIDI_CHANNELS][CC_HOLD_2 + 1];
};

/* A midi_handler whose context is a struct notes. */
void notes_track(void *context, const struct midi_message *message);

/* Gives handler a message for each note and pedal that is down, and forgets them. */
void notes_release(struct notes *notes, midi_handler *handler, void *context);

#endif
