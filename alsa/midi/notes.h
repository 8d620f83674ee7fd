/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Keeps track of what a MIDI stream has left down: notes, the pedals that hold them, and the
 * wheels, which here are bend, modulation, pressure and the soft pedal. All zeroes is silence.
 */
#ifndef SEQ_NOTES_H
#define SEQ_NOTES_H

#include "alsa/midi/channel.h"

struct notes {
	bool keys[MIDI_CHANNELS][MIDI_KEYS];
	bool controllers[MIDI_CHANNELS][CC_HOLD_2 + 1];
	bool bends[MIDI_CHANNELS], pressures[MIDI_CHANNELS];
};

/* A midi_handler whose context is a struct notes. */
void notes_track(void *context, const struct midi_message *message);

/* Whether the key, pedal or wheel that the message is about is down. */
bool notes_hold(const struct notes *notes, const struct midi_message *message);

/* Whether the message lets go of a key, pedal or wheel. */
bool notes_is_release(const struct midi_message *message);

/* Gives handler a message for each note and pedal that is down, and forgets them. */
void notes_release(struct notes *notes, midi_handler *handler, void *context);

/* The same for the wheels. */
void notes_centre(struct notes *notes, midi_handler *handler, void *context);

#endif
