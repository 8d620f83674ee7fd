/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The outputs that the user has asked for, and the timeline that they share. */
#ifndef SEQ_OUTPUTS_H
#define SEQ_OUTPUTS_H

#include "alsa/sync/output.h"
#include "alsa/sync/tracker.h"

#define MAX_OUTPUTS 5

struct outputs {
	struct tracker tracker;
	struct output items[MAX_OUTPUTS];
	size_t count;
	bool take_messages;
};

/*
 * Each output starts as a copy of model. source is the source's timeline, which may stay all
 * zeroes. Call outputs_end() afterwards, even on failure.
 */
int outputs_begin(struct outputs *outputs, const struct output *model,
		  const struct timeline *source, struct error *error);

/* With has_stopped, they first tell that the song stands. */
void outputs_end(struct outputs *outputs, bool has_stopped, double now);

void outputs_take_event(struct outputs *outputs, const struct ym3802_event *event);
void outputs_take_message(struct outputs *outputs, const uint8_t *bytes, size_t size, double time);

/* Returns when to call again, or INFINITY. */
double outputs_run(struct outputs *outputs, double now);

#endif
