// SPDX-License-Identifier: LGPL-2.1-only
#include <sys/param.h>

#include "private.h"

int ym3802_subscribe(struct ym3802 *card, uint32_t types)
{
	struct ym3802_subscription subscription = { .types = types };

	return card_ioctl(card, YM3802_IOCTL_SUBSCRIBE, &subscription);
}

int ym3802_read_events(struct ym3802 *card, struct ym3802_event *events, size_t capacity,
		       int timeout_ms, uint32_t *missed)
{
	struct ym3802_event_read request = {
		.events = (uintptr_t)events,
		.capacity = MIN(capacity, YM3802_EVENT_QUEUE_LENGTH),
		.timeout_ms = timeout_ms,
	};
	const int err = card_ioctl(card, YM3802_IOCTL_READ_EVENTS, &request);

	if (missed)
		*missed = request.missed;
	return err ? err : (int)request.count;
}

int ym3802_set_alarm(struct ym3802 *card, uint64_t tick, uint32_t cookie)
{
	struct ym3802_alarm alarm = { .tick = tick, .cookie = cookie };

	return card_ioctl(card, YM3802_IOCTL_SET_ALARM, &alarm);
}

int ym3802_cancel_alarm(struct ym3802 *card)
{
	struct ym3802_alarm alarm = { .flags = YM3802_ALARM_CANCEL };

	return card_ioctl(card, YM3802_IOCTL_SET_ALARM, &alarm);
}
