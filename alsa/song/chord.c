// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/chord.h"

#include <math.h>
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

static void strike(struct hand *hand, uint8_t key, double time)
{
	if (!hand->due || hand->is_renaming) {
		memset(hand->struck, 0, sizeof(hand->struck));
		hand->due = time + CHORD_WINDOW;
		hand->is_renaming = false;
		hand->open_until = time + LEGATO_OVERLAP;
	}
	hand->held[key] = hand->struck[key] = true;
}

/* Lifting the hand names nothing, but lifting what is left of the last chord may. */
static void lift(struct hand *hand, uint8_t key, double time)
{
	hand->held[key] = false;
	if (hand->struck[key]) {
		hand->open_until = 0;
		if (hand->is_renaming)
			hand->due = 0;
	} else if (!hand->due && time < hand->open_until) {
		hand->due = time + CHORD_WINDOW;
		hand->is_renaming = true;
	}
}

void hand_take(struct hand *hand, const struct midi_message *message, double time)
{
	const bool strikes = midi_starts_note(message);

	if ((!strikes && !midi_ends_note(message)) ||
	    !key_range_has(hand->range, message->bytes[1]))
		return;
	if (strikes)
		strike(hand, message->bytes[1], time);
	else
		lift(hand, message->bytes[1], time);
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
	if (name(tones, chord))
		return true;
	/* Keys that name nothing may do so once the older ones are up, however long that takes. */
	if (hand->open_until)
		hand->open_until = INFINITY;
	return false;
}
