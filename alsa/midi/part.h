/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One of several who play into an outbox: a song, the keyboard's zones, or another program. It can
 * end its own notes, and leave those of the others sounding.
 */
#ifndef SEQ_PART_H
#define SEQ_PART_H

#include "alsa/midi/outbox.h"

struct part {
	struct outbox *outbox;
	struct part *next;
	struct notes notes;
};

void part_join(struct part *part, struct outbox *outbox);
void part_leave(struct part *part);

/* A midi_handler whose context is a struct part. */
void part_add(void *context, const struct midi_message *message);

/*
 * Gives handler, which must pass them to part_add(), the ends of the notes and pedals that only
 * this part holds. Returns whether it held any.
 */
bool part_release(struct part *part, midi_handler *handler, void *context);

/* The same for the wheels. */
void part_centre(struct part *part, midi_handler *handler, void *context);

#endif
