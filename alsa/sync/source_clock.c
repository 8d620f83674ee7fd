// SPDX-License-Identifier: GPL-2.0-or-later
/* The sources that are a MIDI clock already: the device's own, MIDI IN, and the Clock port. */
#include "alsa/sync/source.h"

static void take_heard(struct source *source, const struct ym3802_event *event)
{
	struct cue cue;

	if ((event->flags & YM3802_EVENT_IS_HEARD) && cue_from_event(&cue, event))
		follower_hear_cue(source->follower, &cue);
}

const struct source_type unheard_source = { .device_source = YM3802_SOURCE_OFF };
const struct source_type internal_source = { .device_source = YM3802_SOURCE_INTERNAL };
const struct source_type host_source = { .device_source = YM3802_SOURCE_HOST };

const struct source_type midi_source = {
	.device_source = YM3802_SOURCE_MIDI,
	.events = EVENT(CLOCK) | TRANSPORT_EVENTS,
	.take_event = take_heard,
};
