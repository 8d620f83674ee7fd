// SPDX-License-Identifier: LGPL-2.1-only
#include <string.h>
#include <sys/param.h>

#include "private.h"

int ym3802_tape_open(struct ym3802 *card, enum ym3802_tape_direction direction, uint32_t baud)
{
	struct ym3802_tape_open request = { .direction = direction, .baud = baud };

	return card_ioctl(card, YM3802_IOCTL_TAPE_OPEN, &request);
}

int ym3802_tape_write(struct ym3802 *card, const void *bytes, size_t length, int timeout_ms)
{
	struct ym3802_tape_data data = {
		.length = MIN(length, YM3802_TAPE_CHUNK),
		.timeout_ms = timeout_ms,
	};

	memcpy(data.bytes, bytes, data.length);
	const int err = card_ioctl(card, YM3802_IOCTL_TAPE_WRITE, &data);
	return err ? err : (int)data.length;
}

int ym3802_tape_read(struct ym3802 *card, void *bytes, size_t capacity, int timeout_ms)
{
	struct ym3802_tape_data data = {
		.length = MIN(capacity, YM3802_TAPE_CHUNK),
		.timeout_ms = timeout_ms,
	};
	const int err = card_ioctl(card, YM3802_IOCTL_TAPE_READ, &data);

	if (err)
		return err;
	memcpy(bytes, data.bytes, data.length);
	return (int)data.length;
}

int ym3802_tape_close(struct ym3802 *card, bool drain)
{
	struct ym3802_tape_close request = { .flags = drain ? YM3802_TAPE_DRAIN : 0 };

	return card_ioctl(card, YM3802_IOCTL_TAPE_CLOSE, &request);
}
