// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "alsa/core/dropped.h"
#include "alsa/core/loop.h"
#include "alsa/device/backend.h"

#define BATCH 64

int device_check(const struct device *device, int result, const char *action, struct error *error)
{
	if (result >= 0)
		return 0;
	if (result == -ENODEV)
		return error_set(error, "the %s has been removed", device->backend->noun);
	if (result == -EOPNOTSUPP && device->backend->is_plain)
		return error_set(error,
				 "cannot %s: that needs a YM3802 card, and %s is a plain MIDI port",
				 action, device->name);
	if (result == -EOPNOTSUPP)
		return error_set(error, "cannot %s: this board lacks the hardware", action);
	return error_set(error, "cannot %s: %s", action, strerror(-result));
}

static const struct backend *backend_for(const struct device_choice *choice)
{
	return *choice->port ? &port_backend : &card_backend;
}

const char *device_noun(const struct device_choice *choice)
{
	return backend_for(choice)->noun;
}

int device_open(struct device *device, const struct device_choice *choice, struct error *error)
{
	*device = (struct device){ .backend = backend_for(choice), .loans.fd = -1 };

	const int result = device->backend->open(device, choice, error);

	if (result)
		device->backend = NULL;
	return result;
}

void device_close(struct device *device)
{
	if (!device_is_open(device))
		return;
	device_give_all_back(device);
	device->backend->close(device->state);
	device->backend = NULL;
}

int device_status(const struct device *device, struct ym3802_status *status)
{
	return device_is_open(device) ? device->backend->status(device->state, status) : -ENODEV;
}

uint32_t device_setting(const struct device *device, enum ym3802_setting_id id)
{
	uint32_t value;

	return !device_is_open(device) || device->backend->get(device->state, id, &value) ? 0
											  : value;
}

bool device_is_running(const struct device *device)
{
	struct ym3802_status status;

	return !device_status(device, &status) && (status.flags & YM3802_STATUS_RUNNING);
}

int device_command(struct device *device, enum ym3802_command command)
{
	const struct cue cue = cue_from_command(command);

	return device->backend->command(device->state, &cue);
}

int device_locate(struct device *device, uint32_t sixteenths)
{
	return device->backend->command(device->state, &(struct cue){ .status = MIDI_SONG_POSITION,
								      .sixteenths = sixteenths });
}

bool device_is_plain(const struct device *device)
{
	return device->backend->is_plain;
}

int device_set_alarm(struct device *device, uint64_t tick, uint32_t cookie)
{
	return device->backend->set_alarm(device->state, tick, cookie);
}

int device_listen(struct device *device)
{
	return device->backend->listen(device->state);
}

static void drop_first(struct device *device)
{
	device->first_cue = (device->first_cue + 1) % DEVICE_MAX_CUES;
	device->cue_count--;
}

/* Returns false if the backend has no room yet. */
static bool hand_over_first(struct device *device)
{
	const int result = device->backend->cue(device->state, &device->cues[device->first_cue]);

	if (result == -ENOSPC)
		return false;
	if (result)
		dropped_count(DROPPED_SYNC, 1);
	drop_first(device);
	return true;
}

/* Returns when the next is due for that, or INFINITY. */
static double hand_over(struct device *device, double now)
{
	while (device->cue_count && device->cues[device->first_cue].time - device->cue_lead <= now)
		if (!hand_over_first(device))
			return now + CUE_NOTICE;

	const double next = device->cue_count ? device->cues[device->first_cue].time : INFINITY;

	device->wire.cues.due = device->backend->is_plain ? next : INFINITY;
	return next - device->cue_lead;
}

void device_cue(struct device *device, const struct cue *cue)
{
	if (device->cue_count == DEVICE_MAX_CUES && !hand_over_first(device)) {
		dropped_count(DROPPED_SYNC, 1);
		return;
	}
	device->cues[(device->first_cue + device->cue_count++) % DEVICE_MAX_CUES] = *cue;
	hand_over(device, loop_now());
}

void device_withdraw_cues(struct device *device)
{
	device->cue_count = 0;
	if (device->backend->withdraw)
		device->backend->withdraw(device->state);
}

void device_end_cues(struct device *device)
{
	device->cue_count = 0;
	if (device->backend->end_cues)
		device->backend->end_cues(device->state);
	device_rest(device);
}

double device_run(struct device *device, double now)
{
	const double next = fmin(hand_over(device, now), wire_run(&device->wire, now));

	return device->backend->deadline ? fmin(next, device->backend->deadline(device->state))
					 : next;
}

void device_rest(struct device *device)
{
	/* Letting go waits for a Song Position, which waits for the end of a SysEx. */
	if (device->backend->rest && !device->wire.parser.in_sysex)
		device->backend->rest(device->state);
}

int device_subscribe(struct device *device, uint32_t types)
{
	if (types == device->subscribed)
		return 0;
	device->subscribed = types;
	return device->backend->subscribe(device->state, types);
}

int device_dispatch(struct device *device, event_handler *handler, void *context)
{
	struct ym3802_event events[BATCH];
	uint32_t missed;
	const int count = device->backend->read_events(device->state, events, BATCH, &missed);

	if (count > 0 && missed) {
		struct ym3802_event gap = events[0];

		gap.type = YM3802_EVENT_OVERRUN;
		gap.value = 0;
		dropped_count(DROPPED_CARD_EVENTS, missed);
		handler(context, &gap);
	}
	for (int i = 0; i < count; i++) {
		/* With a value, it is the loss of whoever reads the MIDI device. */
		if (events[i].type == YM3802_EVENT_OVERRUN && events[i].value)
			continue;
		if (events[i].type == YM3802_EVENT_OVERRUN)
			dropped_count(DROPPED_OVERRUN, 1);
		handler(context, &events[i]);
	}
	return count;
}
