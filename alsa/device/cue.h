/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Clock, transport and Song Position on their way from a source to the outputs. */
#ifndef SEQ_SYNC_H
#define SEQ_SYNC_H

#include <sound/ym3802.h>

#include "common/midi.h"

struct sync_message {
	enum midi_status status; /* clock, start, stop, continue or song position */
	uint32_t sixteenths;
	double time; /* seconds of CLOCK_MONOTONIC */
};

typedef void sync_handler(void *context, const struct sync_message *message);

/* Both are false for what is no such message. */
bool sync_from_event(struct sync_message *message, const struct ym3802_event *event);
bool sync_from_midi(struct sync_message *message, const uint8_t *bytes, double time);

/* Returns the size. */
size_t sync_to_midi(const struct sync_message *message, uint8_t bytes[3]);

#endif
