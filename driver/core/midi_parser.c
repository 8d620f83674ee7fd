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
u8 ym3802_stream_take(struct ym3802_stream *stream, u8 byte)
{
	u8 status;

	if (midi_is_realtime(byte))
		return byte;

	if (byte & MIDI_STATUS_BIT) {
		stream->status = byte;
		stream->missing = data_length(byte);
	} else if (stream->status && stream->status != MIDI_CMD_COMMON_SYSEX) {
		stream->data = stream->data >> MIDI_DATA_BITS | byte << MIDI_DATA_BITS;
		stream->missing = (stream->missing ?: data_length(stream->status)) - 1;
	}
	if (stream->missing)
		return 0;

	status = stream->status;
	if (status >= MIDI_CMD_COMMON_SYSEX)
		stream->status = 0;
	return status;
}
