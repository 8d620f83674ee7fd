// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/device/backend.h"

#include "alsa/core/dropped.h"

#define BATCH 64

int device_check(const struct device *device, int result, const char *action, struct error *error)
{
	if (result >= 0)
		return 0;
	if (result == -ENODEV)
		return error_set(error, "the %s has been removed", device->backend->noun);
	if (result == -EOPNOTSUPP)
		return error_set(error, "cannot %s: this board lacks the hardware", action);
	return error_set(error, "cannot %s: %s", action, strerror(-result));
}

static const struct backend *backend_for(const struct device_choice *choice)
{
	(void)choice;
	return &card_backend;
}

const char *device_noun(const struct device_choice *choice)
{
	return backend_for(choice)->noun;
}

int device_open(struct device *device, const struct device_choice *choice, struct error *error)
{
	const struct backend *backend = backend_for(choice);

	*device = (struct device){ 0 };

	const int result = backend->open(device, choice, error);

	device->backend = result ? NULL : backend;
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
	return device->backend->command(device->state, command);
}

int device_set_alarm(struct device *device, uint64_t tick, uint32_t cookie)
{
	return device->backend->set_alarm(device->state, tick, cookie);
}

int device_listen(struct device *device)
{
	return device->backend->listen(device->state);
}

void device_cue(struct device *device, const struct cue *cue)
{
	if (device->backend->cue(device->state, cue))
		dropped_count(DROPPED_SYNC, 1);
}

void device_rest(struct device *device)
{
	/* Letting go waits for a Song Position, which waits for the end of a SysEx. */
	if (!device->wire.parser.in_sysex)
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
