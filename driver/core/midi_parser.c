// SPDX-License-Identifier: GPL-2.0-only

#include "core/midi_parser.h"

static u8 data_length(u8 status)
{
	switch (status < MIDI_CMD_COMMON_SYSEX ? status & 0xf0 : status) {
	case MIDI_CMD_PGM_CHANGE:
	case MIDI_CMD_CHANNEL_PRESSURE:
	case MIDI_CMD_COMMON_SYSEX:
	case MIDI_CMD_COMMON_MTC_QUARTER:
	case MIDI_CMD_COMMON_SONG_SELECT:
		return 1;
	case MIDI_CMD_COMMON_SONG_POS:
		return 2;
	default:
		return status < MIDI_CMD_COMMON_SYSEX ? 2 : 0;
	}
}

/* Returns the status of the message that @byte completes, or 0. */
u8 ym3802_parse(struct ym3802_parser *parser, u8 byte)
{
	u8 status;

	if (midi_is_realtime(byte))
		return byte;

	if (byte & MIDI_STATUS_BIT) {
		parser->status = byte;
		parser->missing = data_length(byte);
	} else if (parser->status && parser->status != MIDI_CMD_COMMON_SYSEX) {
		parser->data = parser->data >> MIDI_DATA_BITS | byte << MIDI_DATA_BITS;
		parser->missing = (parser->missing ?: data_length(parser->status)) - 1;
	}
	if (parser->missing)
		return 0;

	status = parser->status;
	if (status >= MIDI_CMD_COMMON_SYSEX)
		parser->status = 0;
	return status;
}
