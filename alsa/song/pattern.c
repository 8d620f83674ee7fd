// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/pattern.h"

#include <string.h>
#include <sys/param.h>

#define DRUMS 9 /* channel 10 */

void pattern_init(struct pattern *pattern, midi_handler *handler, void *context)
{
	*pattern = (struct pattern){ .handler = handler, .context = context, .chord = CHORD_C7 };
}

static uint8_t move(struct chord chord, uint8_t key)
{
	const struct chord written = CHORD_C7;
	int step = chord.root;

	if (key % OCTAVE == written.third)
		step += chord.third - written.third;
	if (key % OCTAVE == written.seventh)
		step += chord.seventh - written.seventh;
	/* All notes go the way of the root, so that the line keeps its shape. */
	if (chord.root > OCTAVE / 2 || step > OCTAVE / 2)
		step -= OCTAVE;
	if (key + step < 0)
		step += OCTAVE;
	return key + step < MIDI_KEYS ? key + step : key + step - OCTAVE;
}

/* Whether the chord puts a sounding note on this key. Without a seventh, two may share one. */
static bool sounds(const struct pattern *pattern, struct chord chord, uint8_t channel, uint8_t key)
{
	for (int written = MAX(key - OCTAVE, 0); written < MIN(key + OCTAVE, MIDI_KEYS); written++)
		if (pattern->velocities[channel][written] && move(chord, written) == key)
			return true;
	return false;
}

static void send(const struct pattern *pattern, uint8_t status, uint8_t key, uint8_t value)
{
	midi_emit(pattern->handler, pattern->context, status, key, value);
}

static void play_key(struct pattern *pattern, const struct midi_message *message)
{
	const uint8_t *bytes = message->bytes;
	const uint8_t channel = midi_channel(bytes[0]), key = move(pattern->chord, bytes[1]);
	uint8_t *const velocity = &pattern->velocities[channel][bytes[1]];

	if (midi_type(bytes[0]) != MIDI_KEY_PRESSURE) {
		*velocity = 0;
		/* A synth that counts its notes must get one end for each start. */
		if (sounds(pattern, pattern->chord, channel, key)) {
			if (midi_ends_note(message))
				return;
			send(pattern, MIDI_NOTE_OFF | channel, key, MIDI_RELEASE_VELOCITY);
		}
		if (midi_starts_note(message))
			*velocity = bytes[2];
	}
	send(pattern, bytes[0], key, bytes[2]);
}

void pattern_play(struct pattern *pattern, const struct midi_message *message)
{
	const uint8_t status = message->bytes[0];

	if (midi_type(status) > MIDI_KEY_PRESSURE || midi_channel(status) == DRUMS)
		pattern->handler(pattern->context, message);
	else
		play_key(pattern, message);
}

/* Sends a message of this type for each key that sounds in the pattern's chord but not the other.
 */
static void send_difference(const struct pattern *pattern, struct chord other, uint8_t type)
{
	for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
		bool sent[MIDI_KEYS] = { false };

		for (uint8_t written = 0; written < MIDI_KEYS; written++) {
			const uint8_t velocity = pattern->velocities[channel][written];
			const uint8_t key = move(pattern->chord, written);

			if (!velocity || sent[key] || sounds(pattern, other, channel, key))
				continue;
			sent[key] = true;
			send(pattern, type | channel, key,
			     type == MIDI_NOTE_ON ? velocity : MIDI_RELEASE_VELOCITY);
		}
	}
}

void pattern_set_chord(struct pattern *pattern, struct chord chord)
{
	const struct chord old = pattern->chord;

	send_difference(pattern, chord, MIDI_NOTE_OFF);
	pattern->chord = chord;
	send_difference(pattern, old, MIDI_NOTE_ON);
}

void pattern_forget_notes(struct pattern *pattern)
{
	memset(pattern->velocities, 0, sizeof(pattern->velocities));
}
