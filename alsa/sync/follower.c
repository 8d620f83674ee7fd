// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/follower.h"

static void drive(void *device, const struct cue *cue)
{
	device_cue(device, cue);
}

void follower_init(struct follower *follower, struct device *device)
{
	*follower = (struct follower){ .device = device, .route = drive, .route_context = device };
}

void follower_smooth(struct follower *follower, double offset)
{
	follower->reclock.offset = offset;
	follower->reclock.handler = drive;
	follower->reclock.context = follower->device;
	follower->route = reclock_hear;
	follower->route_context = &follower->reclock;
}

void follower_hear_cue(void *context, const struct cue *cue)
{
	const struct follower *follower = context;

	follower->route(follower->route_context, cue);
}

double follower_run(struct follower *follower, double now)
{
	return reclock_run(&follower->reclock, now);
}
