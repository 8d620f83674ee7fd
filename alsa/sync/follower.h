/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Takes what a source says to the device, whose events then tell everyone of the result. */
#ifndef SEQ_FOLLOWER_H
#define SEQ_FOLLOWER_H

#include "alsa/device/device.h"
#include "alsa/sync/reclock.h"
#include "alsa/sync/settings.h"

struct follower {
	struct device *device;
	cue_handler *route; /* straight to the device, or through reclock */
	void *route_context;
	struct reclock reclock;
};

void follower_init(struct follower *follower, struct device *device);

/* From now on clocks go out at their smoothed times plus offset. */
void follower_smooth(struct follower *follower, double offset);

/* A cue_handler, for a source that counts pulses. Its context is a struct follower. */
void follower_hear_cue(void *context, const struct cue *cue);

/* Sends what is due. Returns when to call again, or INFINITY. */
double follower_run(struct follower *follower, double now);

#endif
