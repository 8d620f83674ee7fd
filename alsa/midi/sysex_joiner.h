/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Gathers the pieces of each sender's SysEx, so that a message goes into the outbox whole or not
 * at all, and those of several senders do not mix.
 */
#ifndef SEQ_SYSEX_JOINER_H
#define SEQ_SYSEX_JOINER_H

#include "alsa/midi/outbox.h"
#include "alsa/midi/rules.h"
#include "common/array.h"

#define SYSEX_JOINER_MAX_SENDERS 64
#define SYSEX_JOINER_TIMEOUT 10.0 /* seconds between two pieces */

struct sender {
	unsigned int address;
	double last_piece;
	struct midi_parser parser; /* the slot is free unless this is within a SysEx */
	ARRAY_OF(uint8_t) message;
	bool refused;
};

/* Start with all zeroes but for the outbox and the handler. */
struct sysex_joiner {
	struct outbox *outbox;
	/* Takes the messages that are not SysEx. */
	void (*handler)(void *context, unsigned int address, const struct midi_message *message);
	void *context;
	const struct rules *rules; /* NULL for none */
	struct sender senders[SYSEX_JOINER_MAX_SENDERS];
	size_t held; /* counts towards the outbox's limit */
};

/* Takes any bytes. address tells the senders apart. */
void sysex_joiner_feed(struct sysex_joiner *joiner, unsigned int address, const uint8_t *bytes,
		       size_t size, double now);

/* Gives up the unfinished message of one sender, or of all. */
void sysex_joiner_forget(struct sysex_joiner *joiner, unsigned int address);
void sysex_joiner_forget_all(struct sysex_joiner *joiner);

/* Gives up on senders that have fallen silent. Returns when to call again, or INFINITY. */
double sysex_joiner_run(struct sysex_joiner *joiner, double now);

#endif
