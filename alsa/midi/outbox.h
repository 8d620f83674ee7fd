/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The bytes that wait for MIDI OUT, in the order in which they should leave. */
#ifndef SEQ_OUTBOX_H
#define SEQ_OUTBOX_H

#include "alsa/midi/notes.h"

struct ring {
	uint8_t *bytes;
	size_t capacity, first, count;
};

/* What a stream has left sounding */
struct stream_state {
	struct midi_parser parser;
	struct notes notes;
};

struct outbox {
	size_t limit;
	struct ring ordinary;
	struct ring urgent; /* clock, transport and sensing, which overtake the rest */
	size_t barrier;	    /* the ordinary bytes that they must not overtake */
	struct stream_state added, taken;
	struct part *parts; /* those who play into it; see part.h */

	bool uses_running_status;
	uint8_t status; /* that the receiver remembers; set it to 0 to have it sent again */
};

/* Memory is used only as the outbox fills. False if there is none. */
bool outbox_init(struct outbox *outbox, size_t limit);
void outbox_free(struct outbox *outbox);

static inline bool outbox_is_empty(const struct outbox *outbox)
{
	return !outbox->ordinary.count && !outbox->urgent.count;
}

size_t outbox_room(const struct outbox *outbox);

/* Takes all the bytes, or counts them as a refused message. Each message has its status. */
void outbox_add(struct outbox *outbox, const uint8_t *bytes, size_t size);

/* The same as a midi_handler, whose context is a struct outbox. */
void outbox_add_message(void *outbox, const struct midi_message *message);

/* Adds the end of every note and pedal, and centres the wheels, even past the limit. */
void outbox_release(struct outbox *outbox);

/* Drops all that waits, and returns how much that was. Then ends what has been begun. */
size_t outbox_break_off(struct outbox *outbox);

/*
 * Copies the next bytes for the wire, up to the next F7 and with no part of a short message, and
 * returns how many. They stay until they are passed to outbox_remove().
 */
size_t outbox_peek(const struct outbox *outbox, uint8_t *bytes, size_t capacity);
void outbox_remove(struct outbox *outbox, const uint8_t *bytes, size_t size);

#endif
