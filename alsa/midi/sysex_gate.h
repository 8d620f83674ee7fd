/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Applies the rules to SysEx that comes in pieces. One verdict covers a whole message. */
#ifndef SEQ_SYSEX_GATE_H
#define SEQ_SYSEX_GATE_H

#include "alsa/midi/rules.h"
#include "common/midi.h"

struct sysex_gate {
	enum verdict verdict;
	uint8_t held[1 + RULE_MAX_BYTES]; /* F0 and the data, while the verdict is open */
	size_t held_size;
};

/* Takes the messages of a midi_parser, and gives those that pass to handler. */
void sysex_gate_feed(struct sysex_gate *gate, const struct rules *rules,
		     const struct midi_message *message, midi_handler *handler, void *context);

#endif
