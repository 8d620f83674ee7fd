// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/midi.h"

size_t midi_data_size(uint8_t status)
{
	switch (status < MIDI_SYSEX ? status & 0xf0 : status) {
	case MIDI_PROGRAM_CHANGE:
	case MIDI_CHANNEL_PRESSURE:
	case MIDI_QUARTER_FRAME:
	case MIDI_SONG_SELECT:
		return 1;
	case MIDI_SONG_POSITION:
		return 2;
	default:
		return status < MIDI_SYSEX ? 2 : 0;
	}
}

/* Takes the SysEx piece that starts at bytes. It is empty if a status byte interrupts. */
static struct midi_message take_sysex(struct midi_parser *parser, const uint8_t *bytes, size_t size)
{
	struct midi_message piece = { .kind = MIDI_MESSAGE_SYSEX,
				      .bytes = bytes,
				      .first = !parser->in_sysex };

	piece.size = piece.first;
	while (piece.size < size && bytes[piece.size] < 0x80)
		piece.size++;
	if (piece.size < size && bytes[piece.size] == MIDI_SYSEX_END) {
		piece.size++;
		piece.last = true;
	} else if (!piece.size) {
		piece.last = piece.cut_short = true;
	}
	parser->in_sysex = !piece.last;
	parser->pending_size = 0;
	return piece;
}

/* Returns the size of the message that this byte completes, or 0. */
static size_t take_short(struct midi_parser *parser, uint8_t byte)
{
	size_t size;

	if (byte & 0x80)
		parser->pending_size = 0;
	if (byte == MIDI_SYSEX_END || (byte < 0x80 && !parser->pending_size))
		return 0;

	parser->pending[parser->pending_size++] = byte;
	size = parser->pending_size;
	if (size <= midi_data_size(parser->pending[0]))
		return 0;
	/* Only a channel status stays, as the running status. */
	parser->pending_size = parser->pending[0] < MIDI_SYSEX;
	return size;
}

void midi_parser_feed(struct midi_parser *parser, const uint8_t *bytes, size_t size,
		      midi_handler *handler, void *context)
{
	for (size_t at = 0; at < size;) {
		struct midi_message message = { .kind = MIDI_MESSAGE_SHORT,
						.bytes = parser->pending };

		if (bytes[at] >= MIDI_CLOCK) {
			message.kind = MIDI_MESSAGE_REAL_TIME;
			message.bytes = &bytes[at++];
			message.size = 1;
		} else if (parser->in_sysex || bytes[at] == MIDI_SYSEX) {
			message = take_sysex(parser, &bytes[at], size - at);
			at += message.size;
		} else {
			message.size = take_short(parser, bytes[at++]);
		}
		if (message.size || message.cut_short)
			handler(context, &message);
	}
}
