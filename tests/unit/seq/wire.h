/* SPDX-License-Identifier: GPL-2.0-or-later */
/* MIDI bytes as hex text, for the tests of the sequencer client. */
#ifndef TESTS_SEQ_WIRE_H
#define TESTS_SEQ_WIRE_H

#include "alsa/midi/outbox.h"
#include "smf/writer.h"
#include "tests/unit/common/unit.h"

#define WIRE_CAPACITY 4096

struct wire {
	uint8_t bytes[WIRE_CAPACITY];
	size_t size;
};

/* From text such as "90 3C 40". */
struct wire wire_from(const char *hex);

/* A midi_handler whose context is a struct wire. */
void wire_add(void *context, const struct midi_message *message);

/* Parses the bytes, and gives handler their messages. */
void wire_feed(const char *hex, midi_handler *handler, void *context);

/* Both leave it empty. */
void wire_expect(struct wire *wire, const char *hex);
void outbox_expect(struct outbox *outbox, const char *hex);

/* The file that the writer would make. */
struct smf read_back(const struct smf_writer *writer);

#endif
