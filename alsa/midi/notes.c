// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/notes.h"

#include <string.h>

#define RELEASE_VELOCITY 0x40

/* Old gear ignores All Notes Off and its kin, so only a note's own end counts. */
void notes_track(void *context, const struct midi_message *message)
{
	struct notes *notes = context;
	const uint8_t *bytes = message->bytes;

	if (message->kind != MIDI_MESSAGE_SHORT)
		return;
	if (midi_starts_note(message) || midi_ends_note(message))
		notes->keys[midi_channel(bytes[0])][bytes[1]] = midi_starts_note(message);
	else if (midi_type(bytes[0]) == MIDI_CONTROL_CHANGE && midi_is_pedal(bytes[1]))
		/* A piano hears a pedal that is only half down. */
		notes->pedals[midi_channel(bytes[0])][bytes[1]] = bytes[2] > 0;
}

void notes_release(struct notes *notes, midi_handler *handler, void *context)
{
	const struct notes down = *notes;

	memset(notes, 0, sizeof(*notes));
	for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
		for (uint8_t key = 0; key < MIDI_KEYS; key++)
			if (down.keys[channel][key])
				midi_emit(handler, context, MIDI_NOTE_OFF | channel, key,
					  RELEASE_VELOCITY);
		for (uint8_t pedal = CC_SUSTAIN; pedal <= (uint8_t)CC_HOLD_2; pedal++)
			if (down.pedals[channel][pedal])
				midi_emit(handler, context, MIDI_CONTROL_CHANGE | channel, pedal,
					  0);
	}
}
