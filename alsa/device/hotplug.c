// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/device/hotplug.h"

#include <math.h>
#include <sys/inotify.h>
#include <unistd.h>

#define SETTLE_TIME 0.05 /* for the rest of the card's devices */
#define BLIND_INTERVAL 1.0

void hotplug_begin(struct hotplug *hotplug)
{
	*hotplug = (struct hotplug){ .poll = { .fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC),
					       .events = POLLIN } };
	/* A device may be of no use until udev has changed its permissions. */
	if (hotplug->poll.fd >= 0 &&
	    inotify_add_watch(hotplug->poll.fd, "/dev/snd", IN_CREATE | IN_ATTRIB) < 0) {
		close(hotplug->poll.fd);
		hotplug->poll.fd = -1;
	}
}

void hotplug_end(struct hotplug *hotplug)
{
	if (hotplug->poll.fd >= 0)
		close(hotplug->poll.fd);
}

bool hotplug_is_due(struct hotplug *hotplug, double now)
{
	char events[4096];

	while (hotplug->poll.fd >= 0 && read(hotplug->poll.fd, events, sizeof(events)) > 0)
		hotplug->next_look = hotplug->next_look ? now + SETTLE_TIME : 0;
	if (now < hotplug->next_look)
		return false;
	hotplug->next_look = hotplug->poll.fd < 0 ? now + BLIND_INTERVAL : INFINITY;
	return true;
}
