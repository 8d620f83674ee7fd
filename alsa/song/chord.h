/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Names the chord that a hand holds. Times are in seconds. */
#ifndef SEQ_CHORD_H
#define SEQ_CHORD_H

#include "alsa/midi/keys.h"

#define CHORD_WINDOW 0.031 /* keys that come within 30 ms, and one message's time on the wire */

#define LEGATO_OVERLAP                                                                             \
	0.15 /* for which the keys of the last chord may stay down under the next                  \
	      */

/* Semitones: the root's above C, and the others' above the root */
struct chord {
	uint8_t root;
	uint8_t third;
	uint8_t seventh; /* an octave if it has none */
};

#define CHORD_C7 ((struct chord){ .root = 0, .third = 4, .seventh = 10 })

/* Start with all zeroes but for the range. */
struct hand {
	struct key_range range;
	bool held[MIDI_KEYS];
	bool struck[MIDI_KEYS]; /* for the latest chord */
	double due;		/* when to name the chord, or 0 */
	bool is_renaming;	/* that is only because older keys have been lifted */
	double open_until;	/* until when lifting those names it again */
};

void hand_take(struct hand *hand, const struct midi_message *message, double time);

/* True if a chord has been named by now. */
bool hand_names(struct hand *hand, double now, struct chord *chord);

#endif
