/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A cue is a clock, a transport message or a Song Position, with its time. */
#ifndef SEQ_CUE_H
#define SEQ_CUE_H

#include "alsa/device/event.h"
#include "common/midi.h"

/* A cue that is known this many seconds ahead goes on time, even if the host is a little late. */
#define CUE_NOTICE 5e-3

struct cue {
	enum midi_status status; /* clock, start, stop, continue or song position */
	uint32_t sixteenths;
	double time; /* seconds of CLOCK_MONOTONIC */
};

typedef void cue_handler(void *context, const struct cue *cue);

/* Both are false for what is no such message. */
bool cue_from_event(struct cue *cue, const struct ym3802_event *event);
bool cue_from_midi(struct cue *cue, const uint8_t *bytes, double time);

struct cue cue_from_command(enum ym3802_command command);

enum ym3802_command cue_command(const struct cue *cue);
enum ym3802_event_type cue_event_type(const struct cue *cue);

/* Returns the size. */
size_t cue_to_midi(const struct cue *cue, uint8_t bytes[3]);

#endif
