// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/channel.h"

bool midi_starts_note(const struct midi_message *message)
{
	return message->kind == MIDI_MESSAGE_SHORT &&
	       midi_type(message->bytes[0]) == MIDI_NOTE_ON && message->bytes[2];
}

bool midi_ends_note(const struct midi_message *message)
{
	return message->kind == MIDI_MESSAGE_SHORT &&
	       (midi_type(message->bytes[0]) == MIDI_NOTE_OFF ||
		(midi_type(message->bytes[0]) == MIDI_NOTE_ON && !message->bytes[2]));
}

bool midi_is_channel_message(const struct midi_message *message)
{
	return message->kind == MIDI_MESSAGE_SHORT && message->bytes[0] < MIDI_SYSEX;
}

bool midi_keeps_time(uint8_t status)
{
	return status == MIDI_SONG_POSITION || (status >= MIDI_CLOCK && status <= MIDI_STOP);
}

bool midi_is_pedal(uint8_t controller)
{
	return controller == CC_SUSTAIN || controller == CC_SOSTENUTO || controller == CC_HOLD_2;
}

void midi_emit(midi_handler *handler, void *context, uint8_t status, uint8_t first, uint8_t second)
{
	const uint8_t bytes[] = { status, first, second };

	handler(context, &(struct midi_message){ .kind = MIDI_MESSAGE_SHORT,
						 .bytes = bytes,
						 .size = 1 + midi_data_size(status) });
}
