/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Gathers the pieces of each sender's SysEx, so that a message goes into the outbox whole or not
 * at all, and those of several senders do not mix.
 */
#ifndef SEQ_COLLECTOR_H
#define SEQ_COLLECTOR_H

#include "alsa/midi/outbox.h"
#include "alsa/midi/rules.h"
#include "common/array.h"

#define COLLECTOR_MAX_SENDERS 64
#define COLLECTOR_TIMEOUT 10.0 /* seconds between two pieces */

struct sender {
	unsigned int address;
	double last_piece;
	struct midi_parser parser; /* the slot is free unless this is within a SysEx */
	ARRAY_OF(uint8_t) message;
	bool refused;
};

/* Start with all zeroes but for the outbox. */
struct collector {
	struct outbox *outbox;
	const struct rules *rules; /* NULL for none */
	struct sender senders[COLLECTOR_MAX_SENDERS];
	size_t held; /* counts towards the outbox's limit */
};

/* Takes any bytes. address tells the senders apart. */
void collector_feed(struct collector *collector, unsigned int address, const uint8_t *bytes,
		    size_t size, double now);

/* Gives up the unfinished message of one sender, or of all. */
void collector_forget(struct collector *collector, unsigned int address);
void collector_forget_all(struct collector *collector);

/* Gives up on senders that have fallen silent. Returns when to call again, or INFINITY. */
double collector_run(struct collector *collector, double now);

#endif
