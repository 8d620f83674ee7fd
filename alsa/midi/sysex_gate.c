// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/sysex_gate.h"

/* Moves bytes from the front of piece into the gate until they suffice for a verdict. */
static void hold(struct sysex_gate *gate, const struct rules *rules, struct midi_message *piece)
{
	while (gate->verdict == VERDICT_OPEN && piece->size && *piece->bytes != MIDI_SYSEX_END) {
		gate->held[gate->held_size++] = *piece->bytes++;
		piece->size--;
		gate->verdict = rules_judge(rules, gate->held + 1, gate->held_size - 1, true);
	}
	if (gate->verdict == VERDICT_OPEN && piece->last)
		gate->verdict = rules_judge(rules, gate->held + 1, gate->held_size - 1, false);
}

void sysex_gate_feed(struct sysex_gate *gate, const struct rules *rules,
		     const struct midi_message *message, midi_handler *handler, void *context)
{
	struct midi_message rest = *message;

	if (message->kind != MIDI_MESSAGE_SYSEX) {
		handler(context, message);
		return;
	}
	if (message->first)
		*gate = (struct sysex_gate){ .verdict = VERDICT_OPEN };
	if (gate->verdict == VERDICT_OPEN) {
		hold(gate, rules, &rest);
		if (gate->verdict == VERDICT_ALLOW)
			handler(context, &(struct midi_message){ .kind = MIDI_MESSAGE_SYSEX,
								 .bytes = gate->held,
								 .size = gate->held_size,
								 .first = true });
	}
	rest.first = false;
	if (gate->verdict == VERDICT_ALLOW && (rest.size || rest.last))
		handler(context, &rest);
}
