// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/pattern.h"

#include <string.h>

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

void pattern_play(struct pattern *pattern, const struct midi_message *message)
{
	const uint8_t *bytes = message->bytes;

	if (midi_type(bytes[0]) > MIDI_KEY_PRESSURE || midi_channel(bytes[0]) == DRUMS) {
		pattern->handler(pattern->context, message);
		return;
	}
	if (midi_type(bytes[0]) != MIDI_KEY_PRESSURE)
		pattern->velocities[midi_channel(bytes[0])][bytes[1]] =
			midi_starts_note(message) ? bytes[2] : 0;
	midi_emit(pattern->handler, pattern->context, bytes[0], move(pattern->chord, bytes[1]),
		  bytes[2]);
}

/* Sends a message of this type for each sounding note that the two chords put on other keys. */
static void send_moved(const struct pattern *pattern, struct chord other, uint8_t type)
{
	for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
		for (uint8_t key = 0; key < MIDI_KEYS; key++) {
			const uint8_t velocity = pattern->velocities[channel][key];

			if (velocity && move(pattern->chord, key) != move(other, key))
				midi_emit(pattern->handler, pattern->context, type | channel,
					  move(pattern->chord, key),
					  type == MIDI_NOTE_ON ? velocity : MIDI_RELEASE_VELOCITY);
		}
	}
}

void pattern_set_chord(struct pattern *pattern, struct chord chord)
{
	const struct chord old = pattern->chord;

	send_moved(pattern, chord, MIDI_NOTE_OFF);
	pattern->chord = chord;
	send_moved(pattern, old, MIDI_NOTE_ON);
}

void pattern_forget_notes(struct pattern *pattern)
{
	memset(pattern->velocities, 0, sizeof(pattern->velocities));
}
