/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Merges the short messages of other programs into an outbox, and cleans up after each. */
#ifndef SEQ_MERGER_H
#define SEQ_MERGER_H

#include "alsa/midi/part.h"

/* Start with all zeroes but for the outbox. */
struct merger {
	struct outbox *outbox;
	struct merged *senders;
};

/* address tells the senders apart. */
void merger_add(struct merger *merger, unsigned int address, const struct midi_message *message);

/*
 * Ends the notes and pedals of one sender, or of all. One that had any was cut off, so its wheels
 * go back too; another has set them on purpose.
 */
void merger_forget(struct merger *merger, unsigned int address);
void merger_forget_all(struct merger *merger);

#endif
