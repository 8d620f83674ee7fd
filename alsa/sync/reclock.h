/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Decides when to send each clock and transport message of a jittery source, so that the clocks
 * come out even and in their order. Times are in seconds.
 */
#ifndef SEQ_RECLOCK_H
#define SEQ_RECLOCK_H

#include "alsa/device/cue.h"
#include "alsa/sync/estimator.h"

/* From this offset on, no clock is sent before it has been heard. */
#define RECLOCK_SAFE_OFFSET 5e-3
#define RECLOCK_QUEUE_LENGTH 1024

/* Start with all zeroes but for the first four. */
struct reclock {
	double offset;
	double notice; /* how long before its time a cue is passed on */
	cue_handler *handler;
	void *context;

	struct estimator estimator;
	struct cue queue[RECLOCK_QUEUE_LENGTH]; /* a ring; each with its time to go */
	size_t first, count;

	bool has_advised;     /* a larger offset */
	bool running;	      /* the source */
	bool stopped;	      /* the outputs; unlike !running, only once a Stop has come */
	bool continue_waits;  /* for the source to make up the overrun */
	unsigned int ahead;   /* clocks sent that have not been heard yet */
	unsigned int overrun; /* clocks sent past the source's Stop */
	unsigned int surplus; /* clocks sent twice, to be left out while stopped */
};

/* A cue_handler whose context is a struct reclock. */
void reclock_hear(void *context, const struct cue *message);

/* Sends what is due. Returns when to call again, or INFINITY. */
double reclock_run(struct reclock *reclock, double now);

#endif
