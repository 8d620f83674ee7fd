/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Takes what a source says to the device, whose events then tell everyone of the result. */
#ifndef SEQ_FOLLOWER_H
#define SEQ_FOLLOWER_H

#include "alsa/device/device.h"
#include "alsa/sync/code_chase.h"
#include "alsa/sync/pacer.h"
#include "alsa/sync/reclock.h"

struct follower {
	struct device *device;
	double offset;
	cue_handler *route; /* for pulses: straight to the device, or through reclock */
	void *route_context;
	struct reclock reclock;

	struct code_chase code; /* a source of time code tells this */
	struct pacer pacer;
	bool has_timeline;

	/* Another program drives the device from the same source, until it leaves. */
	bool stands_by;
	bool runs, knows_next; /* by the cues so far */
	int64_t next;	       /* clock */
	int64_t surplus;       /* clocks that the device has had already */

	unsigned int echoes; /* transport cues whose events have yet to come */
};

/* All goes out offset seconds late. */
void follower_init(struct follower *follower, struct device *device,
		   const struct song_time *song_time, double offset);

/* From now on pulses go out at their smoothed times. */
void follower_smooth(struct follower *follower);

/* A cue_handler, for a source that counts pulses. Its context is a struct follower. */
void follower_hear_cue(void *context, const struct cue *cue);

/* For a source that knows its position. It holds until the next. */
void follower_hear_timeline(struct follower *follower, const struct timeline *timeline);

/*
 * Takes each of the device's transport events. If someone else has caused it, the pacer goes on
 * from there, and it returns true.
 */
bool follower_take_transport(struct follower *follower, const struct ym3802_event *event);

/* Sends what is due. Returns when to call again, or INFINITY. */
double follower_run(struct follower *follower, double now);

#endif
