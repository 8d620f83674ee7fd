// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/chord.h"

#include <string.h>

#include "common/array.h"

#define TONE(semitones) (1U << (semitones))

/* The fifth may be left out. Of two keys that fit twice, the earlier shape wins. */
static const struct {
	unsigned int tones; /* above the root, without the fifth */
	uint8_t third, seventh;
} shapes[] = {
	{ TONE(0), 4, OCTAVE },
	{ TONE(0) | TONE(4), 4, OCTAVE },
	{ TONE(0) | TONE(3), 3, OCTAVE },
	{ TONE(0) | TONE(4) | TONE(10), 4, 10 },
	{ TONE(0) | TONE(3) | TONE(10), 3, 10 },
	{ TONE(0) | TONE(4) | TONE(11), 4, 11 },
	{ TONE(0) | TONE(3) | TONE(11), 3, 11 },
	{ TONE(0) | TONE(10), 4, 10 },
};

static bool name(unsigned int tones, struct chord *chord)
{
	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
		for (uint8_t root = 0; root < OCTAVE; root++) {
			const unsigned int above =
				(tones | tones << OCTAVE) >> root & (TONE(OCTAVE) - 1);

			if ((above & ~TONE(7)) != shapes[i].tones)
				continue;
			*chord = (struct chord){ root, shapes[i].third, shapes[i].seventh };
			return true;
		}
	}
	return false;
}

void hand_take(struct hand *hand, const struct midi_message *message, double time)
{
	const bool strikes = midi_starts_note(message);

	if ((!strikes && !midi_ends_note(message)) ||
	    !key_range_has(hand->range, message->bytes[1]))
		return;

	const uint8_t key = message->bytes[1];

	if (strikes && !hand->due)
		memset(hand->struck, 0, sizeof(hand->struck));
	hand->held[key] = strikes;
	hand->struck[key] |= strikes;
	/* Lifting the hand names nothing, but lifting what is left of the last chord may. */
	if (!strikes && hand->struck[key])
		hand->is_unclear = false;
	if (!hand->due && (strikes || hand->is_unclear))
		hand->due = time + CHORD_WINDOW;
}

bool hand_names(struct hand *hand, double now, struct chord *chord)
{
	unsigned int tones = 0;

	if (!hand->due || now < hand->due)
		return false;
	for (size_t key = 0; key < MIDI_KEYS; key++)
		if (hand->held[key] || hand->struck[key])
			tones |= TONE(key % OCTAVE);
	hand->due = 0;
	hand->is_unclear = !name(tones, chord);
	return !hand->is_unclear;
}
