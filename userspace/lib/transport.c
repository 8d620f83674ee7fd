// SPDX-License-Identifier: LGPL-2.1-only
#include "private.h"

static int send_command(struct ym3802 *card, enum ym3802_command command, uint32_t sixteenths)
{
	struct ym3802_transport transport = { .command = command, .sixteenths = sixteenths };

	return card_ioctl(card, YM3802_IOCTL_TRANSPORT, &transport);
}

int ym3802_start(struct ym3802 *card)
{
	return send_command(card, YM3802_START, 0);
}

int ym3802_stop(struct ym3802 *card)
{
	return send_command(card, YM3802_STOP, 0);
}

int ym3802_continue(struct ym3802 *card)
{
	return send_command(card, YM3802_CONTINUE, 0);
}

int ym3802_locate(struct ym3802 *card, uint32_t sixteenths)
{
	return send_command(card, YM3802_LOCATE, sixteenths);
}

int ym3802_send_clock(struct ym3802 *card)
{
	return send_command(card, YM3802_SEND_CLOCK, 0);
}

int ym3802_click(struct ym3802 *card)
{
	return send_command(card, YM3802_CLICK, 0);
}

int ym3802_schedule(struct ym3802 *card, uint64_t first, const struct ym3802_cue *cues,
		    size_t count, unsigned int flags, uint64_t *gone)
{
	struct ym3802_schedule schedule = { .first = first, .flags = flags };

	if (count > YM3802_CUES_AT_ONCE)
		return -EINVAL;
	for (; schedule.count < count; schedule.count++)
		schedule.cues[schedule.count] = cues[schedule.count];

	const int err = card_ioctl(card, YM3802_IOCTL_SCHEDULE, &schedule);

	if (!err && gone)
		*gone = schedule.gone;
	return err;
}

int ym3802_listen(struct ym3802 *card, bool on)
{
	return card_ioctl(card, YM3802_IOCTL_LISTEN, &(struct ym3802_listen){ .on = on });
}
