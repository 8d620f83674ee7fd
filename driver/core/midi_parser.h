/* SPDX-License-Identifier: GPL-2.0-only */
/* Follows the messages in a stream of MIDI bytes, without changing it. */
#ifndef YM3802_MIDI_PARSER_H
#define YM3802_MIDI_PARSER_H

#include <linux/types.h>
#include <sound/asoundef.h>

#define MIDI_STATUS_BIT		0x80
#define MIDI_DATA_MASK		0x7f
#define MIDI_DATA_BITS		7

/**
 * struct ym3802_parser - where a stream stands
 * @status: of the message in progress, or the running status, or 0
 * @missing: how many data bytes that message lacks; a SysEx always lacks one
 * @data: the last two data bytes, the first in the low 7 bits
 */
struct ym3802_parser {
	u8 status;
	u8 missing;
	u16 data;
};

static inline bool midi_is_realtime(u8 byte)
{
	return byte >= MIDI_CMD_COMMON_CLOCK;
}

/* Start, Continue or Stop */
static inline bool midi_is_transport(u8 byte)
{
	return byte >= MIDI_CMD_COMMON_START && byte <= MIDI_CMD_COMMON_STOP;
}

u8 ym3802_parse(struct ym3802_parser *parser, u8 byte);

#endif
