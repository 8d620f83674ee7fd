/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps the timeline that the outputs read, from the device's clocks and transport. */
#ifndef SEQ_TRACKER_H
#define SEQ_TRACKER_H

#include "alsa/sync/estimator.h"
#include "alsa/sync/song_time.h"

/* Start with all zeroes but for the first three. */
struct tracker {
	const struct device *device;
	const struct song_time *song_time;
	const struct timeline *source; /* which may know the song's seconds */

	/* It runs from the first clock after Start or Continue, and for as long as clocks come. */
	struct timeline timeline;
	struct estimator estimator;
	double last_clock;
	bool is_master;	 /* the device makes its own clock */
	bool is_started; /* whether or not clocks come */
	bool is_afresh;	 /* no clock has moved the song since the last jump */
};

/* Takes up the device's present position. */
void tracker_begin(struct tracker *tracker);

void tracker_take_event(struct tracker *tracker, const struct ym3802_event *event);

/* Returns when to call again, or INFINITY. */
double tracker_run(struct tracker *tracker, double now);

#endif
