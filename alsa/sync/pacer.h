/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns a timeline into clocks, transport and Song Position, each a little before it is due. */
#ifndef SEQ_PACER_H
#define SEQ_PACER_H

#include "alsa/device/cue.h"
#include "alsa/sync/timeline.h"

/* Start with all zeroes but for the first three. */
struct pacer {
	double offset; /* seconds */
	cue_handler *handler;
	void *context;

	struct timeline timeline; /* the source's, moved by the offset */
	struct timeline left;	  /* the one before a jump, until the outputs have stopped */
	bool has_jumped;	  /* since the outputs were last set going */
	bool out_of_reach;	  /* of Song Position, and has said so */

	/* The outputs, once the cues so far have gone */
	bool running;
	bool is_placed; /* next is known */
	bool is_armed;	/* stopped, and will set off when next is due */
	int64_t next;	/* clock */
	double last_cue, last_clock, stopped_at;
};

void pacer_hear(struct pacer *pacer, const struct timeline *timeline);

/* Someone else has stopped, started or moved the outputs. */
void pacer_place(struct pacer *pacer, bool running, int64_t next);

/* Returns when to call again, or INFINITY. */
double pacer_run(struct pacer *pacer, double now);

#endif
