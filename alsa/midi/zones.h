/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Splits and layers a keyboard: each zone plays a range of keys on a channel of its own. */
#ifndef SEQ_ZONES_H
#define SEQ_ZONES_H

#include "alsa/midi/keys.h"
#include "alsa/midi/notes.h"

#define ZONES_MAX 8

struct zone {
	struct key_range keys;
	uint8_t channel; /* from 0 */
	int8_t semitones;
};

struct zones {
	struct zone items[ZONES_MAX];
	size_t count;
};

/* Where a key has gone */
struct layers {
	struct {
		uint8_t channel, key;
	} items[ZONES_MAX];
	uint8_t count;
};

/* Start with all zeroes but for the first three. The zones may change at any time. */
struct keyboard {
	const struct zones *zones;
	midi_handler *handler;
	void *context;

	struct layers layers[MIDI_CHANNELS][MIDI_KEYS];
	struct notes sent;
};

/* text is LOW-HIGH:CHANNEL[:SEMITONES]. On failure the zones stay as they were. */
int zones_add(struct zones *zones, const char *text, struct error *error);

/* Gives the handler what the zones make of a message. Only channel messages pass. */
void keyboard_play(struct keyboard *keyboard, const struct midi_message *message);

/* Whether it has zones, or must still end what earlier ones began. */
bool keyboard_is_in_use(const struct keyboard *keyboard);

#endif
